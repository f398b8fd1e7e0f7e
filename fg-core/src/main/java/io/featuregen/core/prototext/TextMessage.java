package io.featuregen.core.prototext;

import static java.util.Arrays.asList;
import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableSet;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A protobuf message as its text has it: a list of fields. Without a schema, the caller decides
 * whether a field is repeated. A field that is not repeated keeps its last value, or merges its
 * blocks, as in protobuf.
 */
public final class TextMessage {
  private final int line;
  private final List<TextField> fields = new ArrayList<>();
  private final Set<String> askedFor = new LinkedHashSet<>();

  /** An empty message that comes from no file. */
  public TextMessage() {
    this(0);
  }

  public TextMessage(int line) {
    this.line = line;
  }

  /** The error for something that is wrong on a line. Line 0 stands for an unknown one. */
  public static ConfigException error(int line, String message) {
    return new ConfigException(Messages.atLine(line) + message);
  }

  /** The line on which the message starts, or 0. */
  public int line() {
    return line;
  }

  public List<TextField> fields() {
    return unmodifiableList(fields);
  }

  /** The values of a repeated field. */
  public List<TextField> all(String name) {
    askedFor.add(name);
    return fields.stream().filter(field -> field.name.equals(name)).collect(toList());
  }

  public Optional<TextField> last(String name) {
    return all(name).stream().reduce((earlier, later) -> later);
  }

  public boolean has(String name) {
    return last(name).isPresent();
  }

  public String string(String name, String fallback) {
    return last(name).map(TextField::asString).orElse(fallback);
  }

  public List<String> strings(String name) {
    return all(name).stream().map(TextField::asString).collect(toList());
  }

  public long integer(String name, long fallback) {
    return last(name).map(TextField::asInteger).orElse(fallback);
  }

  public boolean flag(String name, boolean fallback) {
    return last(name).map(TextField::asFlag).orElse(fallback);
  }

  /** The blocks of a repeated field. */
  public List<TextMessage> blocks(String name) {
    return all(name).stream().map(TextField::asMessage).collect(toList());
  }

  /**
   * The block of a field that is not repeated. It is added if absent, and changing it changes this
   * message.
   */
  public TextMessage block(String name) {
    List<TextField> written = all(name);
    if (written.isEmpty()) {
      return addBlock(name);
    }
    TextMessage merged = written.get(0).asMessage();
    for (TextField later : written.subList(1, written.size())) {
      merged.fields.addAll(later.asMessage().fields);
      fields.remove(later);
    }
    return merged;
  }

  /** The names that the accessors have been asked for, whether the message has them or not. */
  public Set<String> askedFor() {
    return unmodifiableSet(askedFor);
  }

  public TextMessage add(TextField field) {
    fields.add(field);
    return this;
  }

  /** Adds a value: a string in quotes, or a number or a boolean without them. */
  public TextMessage add(String name, Object value) {
    return add(fieldOf(name, value));
  }

  public TextMessage addAll(String name, Collection<?> values) {
    values.forEach(value -> add(name, value));
    return this;
  }

  /** Adds the name of an enum constant, which has no quotes. */
  public TextMessage addConstant(String name, String constant) {
    return add(TextField.word(name, 0, constant));
  }

  /** Adds an empty block, and returns it. */
  public TextMessage addBlock(String name) {
    TextMessage block = new TextMessage();
    add(TextField.message(name, block));
    return block;
  }

  /**
   * Replaces all values of a field with one value, at the position of the first. The value is
   * quoted as in {@link #add(String, Object)}.
   */
  public TextMessage set(String name, Object value) {
    int first = last(name).isPresent() ? fields.indexOf(all(name).get(0)) : fields.size();
    remove(name);
    fields.add(first, fieldOf(name, value));
    return this;
  }

  public TextMessage remove(String... names) {
    return removeIf(field -> asList(names).contains(field.name));
  }

  public TextMessage removeIf(Predicate<TextField> test) {
    fields.removeIf(test);
    return this;
  }

  /** The message in the text format. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    print("", out);
    return out.toString();
  }

  void print(String indent, StringBuilder out) {
    fields.forEach(field -> field.print(indent, out));
  }

  private static TextField fieldOf(String name, Object value) {
    if (value instanceof String) {
      return TextField.string(name, 0, (String) value);
    }
    return TextField.word(
        name, 0, value instanceof Number ? NumberText.of(value) : value.toString());
  }
}
