package io.featuregen.core.spec;

import io.featuregen.core.text.Messages;

/** An input as the config writes it: {@code side:name}. */
public final class InputRef {
  private final String key;
  private final Side side;
  private final String name;

  public InputRef(String key, Side side, String name) {
    this.key = key;
    this.side = side;
    this.name = name;
  }

  /**
   * Parses a {@code side:name} reference. An invalid one is recorded as an error and becomes an
   * empty constant.
   */
  static InputRef parse(KeyReader keys, String key, String text) {
    int colon = text.indexOf(':');
    String name = text.substring(colon + 1);
    for (Side side : Side.values()) {
      if (colon > 0
          && side.name().equalsIgnoreCase(text.substring(0, colon).trim())
          && (side == Side.CONST || !name.trim().isEmpty())) {
        return new InputRef(key, side, side == Side.CONST ? name : name.trim());
      }
    }
    if (!text.isEmpty() || !keys.hasErrors()) {
      keys.reject(
          key,
          "holds "
              + Messages.quote(text)
              + ", but an input is written side:name, with the side user, item, context, feature"
              + " or const");
    }
    return new InputRef(key, Side.CONST, "");
  }

  /** The key of the feature's entry that holds this reference. */
  public String key() {
    return key;
  }

  /** The side and the name joined by two underscores, as in {@code item__price}. */
  public String sideAndName() {
    return Messages.name(side) + "__" + name;
  }

  public Side side() {
    return side;
  }

  public String name() {
    return name;
  }
}
