package io.featuregen.spark.probe;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;
import static java.util.Collections.singletonMap;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.operator.Input;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.ResolvedInput;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.stage.Output;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values worth trying in one input of a feature. Each value is a whole cell, or one step if the
 * input is a sequence.
 */
final class EdgeValues {
  private static final String SEPARATOR = "\u001d";
  private static final List<String> TEXTS =
      asList(
          "0",
          "2",
          "7",
          "-3",
          "+01",
          "abc",
          "Red Shoes",
          "红色 跑鞋",
          "ＵＳＢ-C電纜！",
          "naïve 😀",
          "a fairly long value, which takes a hash through more than one of its blocks of 64"
              + " bytes");
  private static final List<Double> NUMBERS =
      asList(0.0, 0.1, 0.4, 3.0, -2.5, 5.2, 1234567.9, 1e-7, 1e21);

  /** A test value, and the assumption of ours, if any, that decides its result. */
  static final class Edge {
    final @Nullable Object value;
    final @Nullable ValueRule rule;

    Edge(@Nullable Object value, @Nullable ValueRule rule) {
      this.value = value;
      this.rule = rule;
    }
  }

  private final Feature feature;
  private final ResolvedInput source;
  private final int dimension;
  private final List<List<Edge>> groups = new ArrayList<>();

  EdgeValues(Feature feature, ResolvedInput source) {
    this.feature = feature;
    this.source = source;
    Output output = feature.definition().output();
    this.dimension = output.isVector() && !isKey() ? Math.max(1, output.dimension()) : 1;
  }

  /**
   * Returns ordinary input text, for which the feature computes a value rather than taking its
   * default. The keys in such text are 1 and 2, which every test map has.
   */
  String typical() {
    return holding("1");
  }

  /**
   * Returns the test values in groups of one type each. The first value of each group is an
   * ordinary one.
   */
  List<List<Edge>> groups() {
    groups.clear();
    addTexts();
    if (isEntries()) {
      addEntries();
    } else if (!isNestedMap()) {
      addNumbers();
      addLists();
    }
    return groups;
  }

  private void addTexts() {
    startGroup(typical());
    add(ValueRule.NO_VALUE, null, "");
    for (double number : numbers()) {
      add(null, holding(NumberText.of(number)));
    }
    for (String text : words()) {
      boolean unusable = needsNumbers() && NumberParser.parseOrNull(text) == null;
      add(unusable ? ValueRule.BAD_VALUE : null, holding(text));
    }
    if (needsNumbers()) {
      add(ValueRule.NUMBER_TEXT, holding(" 1 "), holding("1.0"), holding("1e0"));
      add(ValueRule.NAN, holding("nan"));
      add(ValueRule.INFINITY, holding("inf"), holding("-1e39"));
    }
    if (isNestedMap()) {
      add(ValueRule.ENTRIES, "1^1:5,1:6", "1^1:5|1^1:6");
    } else if (!isEntries()) {
      addMultiValueTexts();
    }
  }

  private void addMultiValueTexts() {
    String separator = source.input().separator().toString();
    boolean cut =
        feature.definition().output().isVector() && feature.operator().equals("raw_feature");
    add(
        cut ? ValueRule.LONG_VECTOR : null,
        typical() + separator + "2",
        "2" + SEPARATOR + typical());
    add(ValueRule.EMPTY_PARTS, separator + typical(), typical() + separator + separator);
    if (dimension > 1) {
      add(ValueRule.BAD_VALUE, "1");
    }
    if (feature.operator().equals("overlap_feature")) {
      add(ValueRule.REPEATED_TERMS, String.join(separator, "1", "2", "1"));
    }
  }

  private void addEntries() {
    String colon = source.input().keyDelimiter().toString();
    add(null, "1", "1" + colon + "2,3,4,5,6,7,8,9");
    add(
        ValueRule.ENTRIES,
        typical() + SEPARATOR + "1" + colon + "5",
        "1" + colon + "2" + colon + "3",
        "1" + colon);
    add(ValueRule.EMPTY_PARTS, SEPARATOR + typical());
    add(
        feature.operator().equals("kv_dot_product") ? ValueRule.NO_SHARED_KEY : null,
        "9" + colon + "1");
    startGroup(singletonMap("1", 1.0));
    numbers().forEach(number -> add(null, singletonMap("1", number)));
    add(ValueRule.NO_VALUE, null, emptyMap());
    add(ValueRule.EMPTY_PARTS, singletonMap("1", null));
  }

  private void addNumbers() {
    startGroup(repeated(1L));
    add(null, repeated(0L), repeated(2L), repeated(-3L), repeated(9007199254740993L));
    add(ValueRule.NO_VALUE, (Object) null);
    startGroup(repeated(1.0));
    numbers().forEach(number -> add(null, repeated(number)));
    add(ValueRule.NO_VALUE, (Object) null);
    add(ValueRule.NAN, repeated(Double.NaN));
    add(ValueRule.INFINITY, repeated(Double.POSITIVE_INFINITY), repeated(-1e39));
    groups.add(new ArrayList<>());
    add(ValueRule.BOOLEAN, repeated(true), repeated(false));
  }

  private void addLists() {
    List<String> ordinary = Collections.nCopies(dimension, "1");
    startGroup(ordinary);
    add(null, Collections.nCopies(dimension, "0.4"));
    add(ValueRule.NO_VALUE, null, emptyList());
    for (String gap : asList(null, "")) {
      List<@Nullable String> list = new ArrayList<>(ordinary);
      list.add(0, gap);
      add(ValueRule.EMPTY_PARTS, list);
    }
    add(ValueRule.ARRAY_ELEMENTS, singletonList(typical() + SEPARATOR + "2"));
  }

  /** Some ordinary numbers, and those on and beside each edge of a bucket. */
  private List<Double> numbers() {
    Set<Double> numbers = new LinkedHashSet<>(NUMBERS);
    for (double edge : isKey() ? new double[0] : feature.postProcessing().edges()) {
      float on = (float) edge;
      for (float near : new float[] {Math.nextDown(on), on, Math.nextUp(on), on - 1}) {
        if (Float.isFinite(near) && (near == 0 || Math.abs(near) >= Float.MIN_NORMAL)) {
          numbers.add(Double.valueOf(NumberText.of(near)));
        }
      }
    }
    return new ArrayList<>(numbers);
  }

  private List<String> words() {
    List<String> words = new ArrayList<>(TEXTS);
    Binner binner = feature.postProcessing().binner();
    if (binner != null) {
      binner
          .sampleWords()
          .forEach(
              word -> words.add(word.replaceFirst("^" + Pattern.quote(feature.name() + "_"), "")));
    }
    words.addAll(feature.definition().sampleTexts());
    return words;
  }

  /**
   * Returns input text in which the feature finds the given value, for example as a map entry or a
   * vector.
   */
  private String holding(String value) {
    if (isNestedMap()) {
      return "1^1:" + value + ",2:3|2^1:4,2:5";
    }
    if (isEntries()) {
      String colon = source.input().keyDelimiter().toString();
      String vector = String.join(",", Collections.nCopies(dimension, value));
      return "1" + colon + vector + SEPARATOR + "2" + colon + "3";
    }
    return String.join(SEPARATOR, Collections.nCopies(dimension, value));
  }

  private Object repeated(Object value) {
    return dimension == 1 ? value : Collections.nCopies(dimension, value);
  }

  private boolean needsNumbers() {
    Binner binner = feature.postProcessing().binner();
    boolean numericResult =
        feature.postProcessing().valueType() != ValueType.STRING
            || (binner != null && binner.inputType() != ValueType.STRING);
    InputForm form = source.input().form();
    return form == InputForm.NUMBERS
        || form == InputForm.VALUES
        || (numericResult
            && (isEntries() || isNestedMap() || feature.operator().equals("id_feature")));
  }

  private boolean isKey() {
    return feature.inputs().size() > 1 && source.input().form() == InputForm.TEXTS;
  }

  private boolean isEntries() {
    return source.input().form() == InputForm.ENTRIES;
  }

  private boolean isNestedMap() {
    return source.input().accepts() == Input.Accepts.MAP_TOO;
  }

  private void startGroup(Object ordinary) {
    groups.add(new ArrayList<>(singletonList(new Edge(ordinary, null))));
  }

  private void add(@Nullable ValueRule rule, @Nullable Object... values) {
    for (Object value : values) {
      groups.get(groups.size() - 1).add(new Edge(value, rule));
    }
  }
}
