package io.featuregen.spark.probe;

/** Our assumptions about pyfg that apply to some values only. docs/compatibility.md lists each. */
enum ValueRule {
  NO_VALUE("a missing input without a default gives no value"),
  BOOLEAN("a boolean is 1 or 0"),
  EMPTY_PARTS("empty parts, null elements and null map values are dropped"),
  ARRAY_ELEMENTS("an array's elements are split again only where they are steps or numbers"),
  ENTRIES("k:v is split at the first colon, and the last duplicate wins"),
  NUMBER_TEXT("spaces, a fraction and an exponent are allowed wherever text is read as a number"),
  NAN("NaN is no value"),
  INFINITY("infinity stays, and falls into the first or last bucket"),
  LONG_VECTOR("a vector that is too long is cut"),
  BAD_VALUE("text that is no number, a short vector and unequal steps cannot be used"),
  REPEATED_TERMS("each place of a repeated query term counts"),
  NO_SHARED_KEY("kv_dot_product without a shared key is 0");

  private final String rule;

  ValueRule(String rule) {
    this.rule = rule;
  }

  String rule() {
    return rule;
  }
}
