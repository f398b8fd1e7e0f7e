package io.featuregen.core.spec;

import static java.util.Collections.unmodifiableSet;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.files.ConfigFiles;
import io.featuregen.core.plugin.Settings;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of a {@link FeatureSpec} for its operator and its post-processing, and collects
 * the assumptions that they make. The reader is dropped once the feature is compiled.
 */
public final class SpecReader extends KeyReader implements Settings {
  private final FeatureSpec spec;
  private final ConfigFiles files;
  private final Set<Assumption> assumptions = EnumSet.noneOf(Assumption.class);

  public SpecReader(FeatureSpec spec, ConfigFiles files, Diagnostics diagnostics) {
    super(spec.keys(), Messages.about(spec.name()), diagnostics, spec.parsedKeys());
    this.spec = spec;
    this.files = files;
    if (spells(DialectKeys.ASSUMPTION)) {
      assumptions.add(choice(DialectKeys.ASSUMPTION, Assumption.RTP_DIALECT));
    }
  }

  @Override
  public String featureName() {
    return spec.name();
  }

  /** The feature's name within its group. */
  public String memberName() {
    return spec.memberName();
  }

  /** The {@code feature_type} without {@code sequence_}. */
  public String type() {
    return spec.type();
  }

  public @Nullable SequenceSpec sequence() {
    return spec.sequence();
  }

  /** Reads the input that a required key names. */
  public InputRef input(String key) {
    if (value(key).elements().size() == 1) {
      return inputs(key, 1, 1).get(0);
    }
    return InputRef.parse(this, key, string(key));
  }

  /**
   * Reads the inputs that a key lists. The result has at least {@code min} inputs even if the
   * config is wrong.
   */
  public List<InputRef> inputs(String key, int min, int max) {
    List<String> written = strings(key);
    if (written.size() < min || written.size() > max) {
      String expected = (min == max ? "" : "at least ") + min + (min == 1 ? " input" : " inputs");
      reject(key, "must list " + expected + ", not " + written.size());
    }
    List<InputRef> inputs = new ArrayList<>();
    for (int i = 0; i < Math.max(min, written.size()); i++) {
      inputs.add(InputRef.parse(this, key, i < written.size() ? written.get(i) : ""));
    }
    return inputs;
  }

  @Override
  public List<String> inputNames() {
    return inputs("expression", 1, Integer.MAX_VALUE).stream()
        .map(InputRef::name)
        .collect(toList());
  }

  public Delimiter separator() {
    return Delimiter.separator(string("separator", ""));
  }

  public ValueType valueType(ValueType fallback) {
    switch (string("value_type", "").toLowerCase(Locale.ROOT)) {
      case "integer":
        assume(Assumption.INTEGER_WIDTH);
        return ValueType.INT64;
      case "int":
        return ValueType.INT32;
      case "long":
      case "bigint":
        return ValueType.INT64;
      default:
        return choice("value_type", fallback);
    }
  }

  public int dimension(int fallback) {
    return (int) integer("value_dimension", fallback, 0, 1 << 20);
  }

  @Override
  public byte[] file(String key) {
    byte[] content = file(key, byte[].class, bytes -> bytes);
    return content == null ? new byte[0] : content.clone();
  }

  /**
   * Parses the file that a key names. If there is no readable file, records an error and returns
   * null.
   */
  public <T> @Nullable T file(String key, Class<T> kind, Function<byte[], T> parser) {
    String file = string(key);
    try {
      return file.isEmpty() ? null : files.parse(file, kind, parser);
    } catch (FileNotFoundException | NoSuchFileException e) {
      reject(key, "names " + Messages.quote(file) + ", which was not found: " + e.getMessage());
    } catch (IOException | FgException | InvalidPathException e) {
      reject(key, "names " + Messages.quote(file) + ", which cannot be read: " + e.getMessage());
    }
    return null;
  }

  /**
   * Parses the text file that a key names as {@link #file} does, and warns if the file's encoding
   * had to be guessed.
   */
  public <T> @Nullable T textFile(String key, Class<T> kind, Function<byte[], T> parser) {
    return file(
        key,
        kind,
        content -> {
          if (Encodings.isGuess(Encodings.detect(content))) {
            warn(
                Messages.quote(string(key))
                    + " is not UTF-8, and was read as GBK. Save it as UTF-8, so that pyfg reads the"
                    + " same words.");
          }
          return parser.apply(content);
        });
  }

  /** Records that the feature's values rest on an assumption about pyfg. */
  public void assume(Assumption assumption) {
    assumptions.add(assumption);
  }

  public Set<Assumption> assumptions() {
    return unmodifiableSet(assumptions);
  }
}
