package io.featuregen.core.spec;

/** The rules that featuregen assumes, because no public source settles what pyfg does. */
public enum Assumption {
  FLOAT_TEXT("a float becomes text with the shortest digits that read back the same"),
  DOUBLE_WIDTH("value_type double keeps all 64 bits"),
  EXPRESSION_WIDTH("a formula is computed in 64 bits and then narrowed to value_type"),
  MUPARSER("^, rint, sign, min, max and atan2 work as in muParser"),
  EXPRESSION_FUNCTIONS("mod, the norms and the earth's radius follow textbook definitions"),
  RANDOM("rnd() is seeded by the feature, the task's partition and the row's position in it"),
  INTEGER_WIDTH("value_type Integer has 64 bits"),
  INTEGER_HASH("an integer is hashed through its decimal text"),
  DOUBLE_HASH("std::hash takes the eight bytes of a double"),
  SHARED_RULES(
      "normalizers, num_buckets and missing numbers work as recorded for id and raw features"),
  DEFAULT_REPEATED("a single default value is repeated to fill a vector"),
  DEFAULT_PREFIX("the default value gets no prefix"),
  GROUP_PREFIX("in a group, the prefix is the member's own feature_name"),
  EMPTY_SEQUENCE_DEFAULT("without a default, an empty step has no value"),
  UNKNOWN_WORD("a word outside the vocabulary gets the id after the largest"),
  DISCRETE_OR_NUMERIC("need_discrete and value_type follow each other; with neither, float"),
  VECTOR_LOOKUP(
      "a lookup of dimension above 1 combines comma-separated vectors by position, cuts long ones"
          + " and fills up with 0"),
  VALUE_MAP_MISS("a value that value_map lacks is skipped"),
  WEIGHTS("an id without a weight has weight 1, and ids that share a bucket add their weights"),
  MATCH_PREFIX("a discrete match is named feature_category_item_value"),
  MULTIHIT("multihit follows the order of its keys, and under ALL that of the map"),
  PROXIMITY("proximity distances are taken between each two distinct matched terms"),
  TEXT_TABLES("the symbol list, the Chinese conversion table and the order of steps are ours"),
  TOKEN_WORDS("output_type word gives the tokens as the tokenizer spells them"),
  TOKEN_BINNER("a tokenizer's binner takes what output_type gives"),
  SENTENCEPIECE("a SentencePiece model runs as the equivalent Hugging Face tokenizer"),
  BM25("bm25 is Okapi BM25, with keys that no source confirms"),
  STR_REPLACE("str_replace takes the earliest, then the longest match"),
  SLICE("slice follows Python's rules"),
  INPUT_ALIAS("input_alias maps a name in the config to a column"),
  LEGACY_KEYS("bucketize_boundaries and needWeighting work as in the older generation"),
  PACKED_SEQUENCE("a packed step that lacks a member's field gives the member's default"),
  RTP_DIALECT("the RTP dialect follows its documentation alone, and pyfg where that is silent"),
  MERGED_LAYOUT("merged output is joined by U+0002 to U+0005"),
  CUSTOM_DIMENSION("without value_dimension, a custom operator decides its own"),
  PLUG_IN("a Java plug-in stands in for the native one");

  private final String rule;

  Assumption(String rule) {
    this.rule = rule;
  }

  public String rule() {
    return rule;
  }
}
