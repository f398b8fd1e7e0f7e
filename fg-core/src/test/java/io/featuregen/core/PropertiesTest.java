package io.featuregen.core;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Laws that hold for every operator, on random rows. */
class PropertiesTest {
  /** Each reads the per-step list {@code item:k}, and some the shared {@code user:m}. */
  private static final List<String> OPERATORS =
      """
      id_feature', expression: 'item:k', hash_bucket_size: 1000, need_prefix: true
      id_feature', expression: 'item:k', weighted: true, num_buckets: 30
      raw_feature', expression: 'item:k', value_dim: 2, normalizer: 'method=log10', value_type: 'double'
      combo_feature', expression: ['user:u', 'item:k']
      combine_feature', expression: 'item:k', combiner: 'mean', boundaries: [5, 20]
      lookup_feature', map: 'user:m', key: 'item:k'
      lookup_feature', map: 'user:m', key: 'item:k', need_discrete: true, need_key: true
      match_feature', user: 'const:1^1:5,2:6|2^3:7', category: 'user:u', item: 'item:k', match_type: 'multihit'
      kv_dot_product', query: 'user:m', document: 'item:k'
      overlap_feature', query: 'user:u', title: 'item:k', method: 'proximity_avg_dist'
      bm25_feature', query: 'user:u', document: 'item:k', document_number: 9, avg_doc_length: 3, term_doc_freq_dict: {'1': 2}
      expr_feature', expression: 'k * 2 + len(u)', variables: ['user:u', 'item:k']
      slice_feature', expression: 'item:k', slice: '1::2'
      """
          .lines()
          .toList();

  /** Further features that can run on the entries of one column, or of none. */
  private static final String SINGLE_INPUTS =
      """
      , {feature_name: 'words', feature_type: 'FORMid_feature', expression: 'item:k', vocab_list: ['1', '2'], sequence_length: 2},
      {feature_name: 'chained', feature_type: 'FORMcombo_feature', expression: ['feature:words', 'const:c'], sequence_fields: ['words']},
      {feature_name: 'hits', feature_type: 'FORMlookup_feature', map: 'const:1:5', key: 'item:k'},
      {feature_name: 'fixed', feature_type: 'raw_feature', expression: 'const:x'},
      {feature_name: 'normal', feature_type: 'text_normalizer', expression: 'user:u'},
      {feature_name: 'masked', feature_type: 'regex_replace_feature', expression: 'user:u', regex_pattern: '1+', replacement: '_'},
      {feature_name: 'replaced', feature_type: 'str_replace_feature', expression: 'user:u', replacements: {'1': 'one'}},
      {feature_name: 'kept', feature_type: 'bool_mask_feature', expression: ['user:u', 'user:u']},
      {feature_name: 'edits', feature_type: 'custom_feature', operator_name: 'EditDistance', expression: ['user:u', 'const:12']},
      {feature_name: 'random', feature_type: 'expr_feature', expression: 'rnd() + len(u)', variables: ['user:u']}
      """;

  private static final FgOptions LENIENT =
      FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT);

  @Property(seed = "1", tries = 40)
  void rowDoesNotDependOnBatchSizeOrNeighbours(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int batchSize) {
    Random random = new Random(seed);
    Map<String, List<?>> rows =
        Map.of(
            "k",
            many(20, () -> String.join(";", many(random.nextInt(4), () -> joined(keys(random))))),
            "u",
            many(20, () -> joined(keys(random))),
            "m",
            many(20, () -> joined(entries(map(random)))));
    for (String form : List.of("", "sequence_")) {
      Map<String, List<Object>> together = handler(form, LENIENT).process(rows).lists();
      FgHandler small = handler(form, LENIENT.withBatchSize(batchSize));
      assertThat(small.process(rows).lists()).isEqualTo(together);
      int row = random.nextInt(20);
      Map<String, List<?>> alone = new HashMap<>(rows);
      alone.replaceAll((name, column) -> column.subList(row, row + 1));
      small
          .process(alone)
          .lists()
          .forEach(
              (name, values) -> assertThat(values).containsExactly(together.get(name).get(row)));
    }
  }

  @Property(seed = "2", tries = 100)
  void stringArrayAndMapFormsAgree(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> keys = keys(random);
    List<String> shared = keys(random);
    Map<String, Integer> map = map(random);
    FgHandler handler = handler("", LENIENT);
    Map<String, List<Object>> fromStrings =
        one(handler, joined(keys), joined(shared), joined(entries(map)));
    assertThat(one(handler, keys, shared, map)).isEqualTo(fromStrings);
    assertThat(one(handler, keys, shared, entries(map))).isEqualTo(fromStrings);
  }

  @Property(seed = "3", tries = 60)
  void sequenceEqualsItsStepsOneByOne(@ForAll long seed) {
    Random random = new Random(seed);
    List<List<String>> steps = many(2 + random.nextInt(8), () -> keys(random));
    List<String> shared = keys(random);
    Map<String, Integer> map = map(random);
    FgHandler sequences = handler("sequence_", LENIENT);
    Map<String, List<Object>> nested = one(sequences, steps, shared, map);
    assertThat(
            one(
                sequences,
                steps.stream().map(PropertiesTest::joined).collect(joining(";")),
                shared,
                map))
        .isEqualTo(nested);
    Map<String, List<Object>> stepwise =
        handler("", LENIENT)
            .process(Map.of("k", steps, "u", List.of(shared), "m", List.of(map)))
            .lists();
    stepwise.forEach(
        (name, values) -> assertThat(nested.get(name)).as(name).containsExactly(values));
  }

  @Property(seed = "4", tries = 40)
  void binningLaterGivesTheSameBuckets(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, List<?>> rows =
        Map.of(
            "k",
            many(
                5,
                () ->
                    many(
                        random.nextInt(4),
                        () -> many(random.nextInt(4), () -> random.nextInt(30)))),
            "u",
            List.of(keys(random)),
            "m",
            List.of(map(random)));
    Map<String, List<Object>> unbinned =
        handler("sequence_", LENIENT.withBucketize(FgOptions.Bucketize.OFF)).process(rows).lists();
    assertThat(
            handler("sequence_", LENIENT.withBucketize(FgOptions.Bucketize.ONLY))
                .process(unbinned)
                .lists())
        .isEqualTo(handler("sequence_", LENIENT).process(rows).lists());
  }

  @Property(seed = "5", tries = 40)
  void everyEncodingGivesTheFlatResult(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, List<?>> entries =
        Map.of(
            "k",
                many(
                    7, () -> String.join(";", many(random.nextInt(4), () -> joined(keys(random))))),
            "u", many(7, () -> joined(keys(random))),
            "m", many(7, () -> joined(entries(map(random)))));
    for (String form : List.of("", "sequence_")) {
      FgHandler handler = Fg.handler(features(form) + SINGLE_INPUTS.replace("FORM", form), LENIENT);
      new EncodedRows(entries, random).assertAllFormsAgree(handler);
    }
  }

  private static FgHandler handler(String form, FgOptions options) {
    return Fg.handler(features(form), options);
  }

  private static String features(String form) {
    return IntStream.range(0, OPERATORS.size())
        .mapToObj(
            i ->
                "{feature_name: 'f"
                    + i
                    + "', default_value: '3', feature_type: '"
                    + form
                    + OPERATORS.get(i)
                    + "}")
        .collect(joining(","));
  }

  private static Map<String, List<Object>> one(
      FgHandler handler, Object keys, Object shared, Object map) {
    return handler
        .process(Map.of("k", List.of(keys), "u", List.of(shared), "m", List.of(map)))
        .lists();
  }

  /** Mostly short lists of small numbers, some long enough for a hash table, and a few bad ones. */
  private static List<String> keys(Random random) {
    return many(
        random.nextInt(8) == 0 ? 50 : random.nextInt(4),
        () ->
            random.nextInt(60) == 0
                ? "bad"
                : Integer.toString(random.nextInt(random.nextBoolean() ? 4 : 40)));
  }

  private static Map<String, Integer> map(Random random) {
    Map<String, Integer> map = new LinkedHashMap<>();
    IntStream.range(0, random.nextInt(3) * 30)
        .forEach(i -> map.put(Integer.toString(random.nextInt(70)), random.nextInt(9)));
    return map;
  }

  private static List<String> entries(Map<String, Integer> map) {
    return map.entrySet().stream().map(pair -> pair.getKey() + ":" + pair.getValue()).toList();
  }

  private static String joined(List<String> values) {
    return String.join("\u001d", values);
  }

  private static <T> List<T> many(int count, Supplier<T> values) {
    return Stream.generate(values).limit(count).toList();
  }
}
