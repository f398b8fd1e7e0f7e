package io.featuregen.core.operator;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Delimiter;

/** An input of an operator, and the form in which its kernel wants it. */
public final class Input {
  /** What an input accepts beyond, or short of, what its form implies. */
  public enum Accepts {
    USUAL,
    /** The input must be one text in each row, and not an array. */
    NO_LIST,
    /**
     * The input must be a map or {@code k:v} text, so a list of numbers will not do. The entries
     * are only searched, so their text may reach the kernel unsplit.
     */
    MAP_OR_TEXT,
    /** The input may also be a map, which reaches the kernel as {@link InputForm#ENTRIES}. */
    MAP_TOO,
    /** A float loses its fraction before it becomes text. */
    NO_FRACTION,
    /** NaN reaches the kernel as a number, instead of leaving the row empty. */
    NAN_TOO
  }

  private static final Delimiter COLON = Delimiter.exactly(":");

  private final InputRef ref;
  private final InputForm form;
  private final Delimiter separator;
  private final Delimiter keyDelimiter;
  private final Accepts accepts;

  Input(InputRef ref, InputForm form, Delimiter separator) {
    this(ref, form, separator, COLON, Accepts.USUAL);
  }

  private Input(
      InputRef ref, InputForm form, Delimiter separator, Delimiter keyDelimiter, Accepts accepts) {
    this.ref = ref;
    this.form = form;
    this.separator = separator;
    this.keyDelimiter = keyDelimiter;
    this.accepts = accepts;
  }

  /** The input under a key, split at the feature's separator. */
  static Input of(SpecReader spec, String key, InputForm form) {
    return new Input(spec.input(key), form, spec.separator());
  }

  /** The form for values that an operator passes on, and that end up in {@code type}. */
  static InputForm formFor(ValueType type) {
    return type == ValueType.STRING ? InputForm.TEXTS : InputForm.VALUES;
  }

  Input accepting(Accepts newAccepts) {
    return new Input(ref, form, separator, keyDelimiter, newAccepts);
  }

  Input keysEndingAt(Delimiter delimiter) {
    return new Input(ref, form, separator, delimiter, accepts);
  }

  public InputRef ref() {
    return ref;
  }

  public InputForm form() {
    return form;
  }

  public Delimiter separator() {
    return separator;
  }

  public Delimiter keyDelimiter() {
    return keyDelimiter;
  }

  public Accepts accepts() {
    return accepts;
  }

  /**
   * Whether the kernel wants numbers, so that a column of numbers reaches it without becoming text.
   */
  public boolean takesNumbers() {
    return form == InputForm.NUMBERS || form == InputForm.VALUES;
  }
}
