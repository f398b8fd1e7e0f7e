package io.featuregen.core.plan;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the features whose values depend on whether a column is text or numbers. */
public final class TypeDependence {
  private final Plan plan;

  public TypeDependence(Plan plan) {
    this.plan = plan;
  }

  /** The columns of single strings that would give a feature other values if they held numbers. */
  public List<SchemaField> textColumns(Feature feature) {
    boolean depends =
        feature.postProcessing().dependsOnColumnType()
            && feature.definition().output().dimension() <= 1
            && feature.inputs().stream()
                .allMatch(source -> !source.isPerStep() && mayBeNumber(source));
    return columnsOf(feature)
        .filter(column -> depends && column.sqlType().equals("string"))
        .collect(toList());
  }

  /**
   * A warning for each column whose guessed type decides a value, or was taken by majority.
   *
   * @param advice gives the sentence that says how to declare a column
   */
  public List<String> warnings(Function<SchemaField, String> advice) {
    Map<SchemaField, Set<String>> readers = new LinkedHashMap<>();
    for (Feature feature : plan.graph().executionOrder()) {
      columnsOf(feature)
          .filter(column -> decidesValue(column.guess(), feature))
          .forEach(
              column ->
                  readers
                      .computeIfAbsent(column, absent -> new LinkedHashSet<>())
                      .add(feature.name()));
    }
    List<String> warnings = new ArrayList<>();
    readers.forEach(
        (column, features) ->
            warnings.add(
                "the column "
                    + Messages.quote(column.name())
                    + " "
                    + column.guess().description()
                    + ". That guess can change the values of "
                    + Messages.quote(features.iterator().next())
                    + (features.size() > 1
                        ? " and " + Numbers.count(features.size() - 1L, "more feature")
                        : "")
                    + ". "
                    + advice.apply(column)));
    return warnings;
  }

  private static boolean decidesValue(TypeGuess guess, Feature feature) {
    boolean takesNumbers = feature.inputs().stream().allMatch(TypeDependence::mayBeNumber);
    switch (guess) {
      case NONE:
      case MIXED_NUMBERS:
        return false;
      case NO_VALUES:
      case EMPTY_LISTS:
        return takesNumbers && feature.postProcessing().takesMissingForZero();
      case READ_AS_TEXT:
        return takesNumbers && feature.postProcessing().dependsOnColumnType();
      case MOSTLY_NUMBERS:
      case MOSTLY_TEXT:
        return true;
    }
    throw new AssertionError(guess);
  }

  private static boolean mayBeNumber(ResolvedInput source) {
    InputForm form = source.input().form();
    return form != InputForm.ENTRIES && form != InputForm.WHOLE_TEXTS;
  }

  private Stream<SchemaField> columnsOf(Feature feature) {
    return feature.inputs().stream()
        .filter(source -> plan.location(source).isPresent())
        .map(plan::column);
  }
}
