package io.featuregen.core.files;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Encodings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;

/** Reads the text of a config. */
public final class ConfigText {
  public static final int MAX_CHARACTERS = 32 << 20;

  /** Opens a file. */
  public interface Opener {
    InputStream open() throws IOException;
  }

  private ConfigText() {}

  /** Reads a config file as text. A file that is too large is refused before it fills the heap. */
  public static String read(String name, Opener opener) {
    try (InputStream input = opener.open()) {
      byte[] bytes = Bytes.readUpTo(input, MAX_CHARACTERS + 1);
      requireSize(bytes.length);
      Charset charset = Encodings.detect(bytes);
      if (charset == null || Encodings.isGuess(charset)) {
        throw new FgException("it is not Unicode text, as JSON must be; save it as UTF-8");
      }
      return Encodings.decode(bytes);
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw new ConfigException("There is no config file " + name + ".");
    } catch (ConfigException e) {
      throw e;
    } catch (IOException | FgException e) {
      throw new ConfigException("Cannot read the config " + name + ": " + e.getMessage() + ".");
    }
  }

  public static void requireSize(long length) {
    if (length > MAX_CHARACTERS) {
      throw new ConfigException(
          "The config is larger than the limit of "
              + (MAX_CHARACTERS >> 20)
              + " MB. Move large vocabularies to a 'vocab_file'.");
    }
  }
}
