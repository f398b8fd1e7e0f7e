package io.featuregen.core.config;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plugin.Settings;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Names;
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

/** One feature of the config. It remembers the inputs and the choices that reading it involved. */
public final class Entry extends Section implements Settings {
  private static final String SEQUENCE = "sequence_";

  private final String name;
  private final String type;
  private final @Nullable SequenceSpec sequence;
  private final ConfigFiles files;
  private final Set<Choice> choices = EnumSet.noneOf(Choice.class);

  Entry(
      JsonNode node,
      String name,
      @Nullable SequenceSpec group,
      Findings findings,
      ConfigFiles files) {
    super(node, Findings.about(name), findings);
    this.name = name;
    this.files = files;
    string("feature_name");
    String written = string("feature_type");
    boolean flat = written.startsWith(SEQUENCE);
    type = flat ? written.substring(SEQUENCE.length()) : written;
    // A flat bool_mask_feature has no other mark of a sequence than these keys.
    flat |= type.equals("bool_mask_feature") && (has("sequence_delim") || has("sequence_length"));
    flat |= flag("is_sequence", false);
    sequence = group == null && flat ? SequenceSpec.read(this, "") : group;
  }

  @Override
  public String featureName() {
    return name;
  }

  /** The {@code feature_type} without {@code sequence_}. */
  public String type() {
    return type;
  }

  public @Nullable SequenceSpec sequence() {
    return sequence;
  }

  /** A required input. */
  public InputRef input(String key) {
    if (node(key).isArray() && node(key).size() == 1) {
      return inputs(key, 1, 1).get(0);
    }
    return InputRef.parse(this, key, string(key));
  }

  /** A list of inputs, which has at least {@code min} of them even if the config is wrong. */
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
        assume(Choice.INTEGER_WIDTH);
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

  /** The parsed file that a key names, or null after noting why there is none. */
  public <T> @Nullable T file(String key, Class<T> kind, Function<byte[], T> parser) {
    String file = string(key);
    try {
      return file.isEmpty() ? null : files.parse(file, kind, parser);
    } catch (FileNotFoundException | NoSuchFileException e) {
      reject(key, "names " + Names.quote(file) + ", which was not found: " + e.getMessage());
    } catch (IOException | FgException | InvalidPathException e) {
      reject(key, "names " + Names.quote(file) + ", which cannot be read: " + e.getMessage());
    }
    return null;
  }

  /** Like {@link #file}, with a warning if the file's encoding is a guess. */
  public <T> @Nullable T textFile(String key, Class<T> kind, Function<byte[], T> parser) {
    return file(
        key,
        kind,
        content -> {
          if (Encodings.isGuess(Encodings.detect(content))) {
            warn(
                Names.quote(string(key))
                    + " is not UTF-8, and was read as GBK. Save it as UTF-8, so that pyfg reads the"
                    + " same words.");
          }
          return parser.apply(content);
        });
  }

  /** Notes that the feature's values rest on a rule of our own. */
  public void assume(Choice choice) {
    choices.add(choice);
  }

  public Set<Choice> choices() {
    return choices;
  }
}
