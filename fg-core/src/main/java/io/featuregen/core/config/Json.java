package io.featuregen.core.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Names;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;

/** Parses the JSON of configs, within limits, with errors that give line and column. */
public final class Json {
  public static final int MAX_CHARACTERS = 32 << 20;
  public static final int MAX_DEPTH = 100;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  // People paste U+001D into "separator" as it is.
                  .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          // A default of 1.50 must hash as it is written.
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private Json() {}

  public static ObjectNode parseConfig(String text) {
    requireSize(text.length());
    JsonNode root;
    try {
      root = MAPPER.readTree(Encodings.withoutMark(text));
    } catch (JsonProcessingException e) {
      throw new ConfigException("The config is not valid JSON" + place(e) + ": " + reason(e));
    } catch (NumberFormatException e) {
      throw new ConfigException("The config holds a number out of range: " + e.getMessage());
    }
    if (!root.isObject()) {
      throw new ConfigException("The config must be a JSON object with a 'features' list.");
    }
    return (ObjectNode) root;
  }

  /** Opens a file. */
  public interface Opener {
    InputStream open() throws IOException;
  }

  /** The text of a config file. One that is too large is refused before it fills the heap. */
  public static String readConfig(String name, Opener opener) {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    try (InputStream input = opener.open()) {
      byte[] buffer = new byte[1 << 16];
      for (int read = input.read(buffer); read >= 0; read = input.read(buffer)) {
        requireSize((long) content.size() + read);
        content.write(buffer, 0, read);
      }
      byte[] bytes = content.toByteArray();
      Charset charset = Encodings.detect(bytes);
      if (charset == null || Encodings.isGuess(charset)) {
        throw new FgException("it is not Unicode text, as JSON must be; save it as UTF-8");
      }
      return Encodings.withoutMark(new String(bytes, charset));
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw new ConfigException("There is no config file " + name + ".");
    } catch (ConfigException e) {
      throw e;
    } catch (IOException | FgException e) {
      throw new ConfigException("Cannot read the config " + name + ": " + e.getMessage() + ".");
    }
  }

  private static void requireSize(long length) {
    if (length > MAX_CHARACTERS) {
      throw new ConfigException(
          "The config is larger than the limit of "
              + (MAX_CHARACTERS >> 20)
              + " MB. Move large vocabularies to a 'vocab_file'.");
    }
  }

  /** What is wrong, without Jackson's advice to programmers. */
  public static String reason(JsonProcessingException e) {
    return Names.visible(
        e.getOriginalMessage()
            .replaceAll("(?s)\\s*\\((start marker|for \\w+ starting|not recognized|bound as).*", "")
            .replaceAll("(?s): enable `.*", ""));
  }

  private static String place(JsonProcessingException e) {
    JsonLocation at = e.getLocation();
    return at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
  }
}
