package io.featuregen.core.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.Side;
import io.featuregen.core.stage.SourceType;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A graph bound to the columns of an input. It may run only if it has no {@link #problems}. */
public final class Plan {
  private final Graph graph;
  private final Map<String, SchemaField> available = new LinkedHashMap<>();
  private final Set<String> repeatedNames = new HashSet<>();

  /** The column that each input reads, in the order of first use. */
  private final Map<ResolvedInput, SchemaField> bound = new LinkedHashMap<>();

  private final Map<ResolvedInput, InputLocation> locations = new HashMap<>();

  private final Set<String> problems = new LinkedHashSet<>();

  public Plan(Graph graph, List<SchemaField> columns) {
    this(graph, graph.executionOrder(), columns);
  }

  private Plan(Graph graph, List<Feature> features, List<SchemaField> columns) {
    this.graph = graph;
    for (SchemaField column : columns) {
      if (available.put(column.name(), column) != null) {
        repeatedNames.add(column.name());
      }
    }
    for (Feature feature : features) {
      feature.inputs().forEach(source -> bind(feature, source));
    }
  }

  /**
   * Whether the given features of a graph find all their inputs among {@code columns}, in types
   * that they can read.
   */
  public static boolean fits(Graph graph, List<Feature> features, List<SchemaField> columns) {
    return new Plan(graph, features, columns).problems.isEmpty();
  }

  /**
   * Returns the type errors of inputs that read other features. Finding them needs no input schema.
   */
  public static List<String> featureProblems(Graph graph) {
    List<String> found = new ArrayList<>();
    for (Feature feature : graph.executionOrder()) {
      for (ResolvedInput source : feature.inputs()) {
        Feature target = source.side() == Side.FEATURE ? graph.features().get(source.name()) : null;
        if (target != null && !target.hasErrors()) {
          checkType(feature, source, target.type(), target.type().sql(), found);
        }
      }
    }
    return found;
  }

  public Graph graph() {
    return graph;
  }

  /** An error message for each input column that is missing or unusable. */
  public List<String> problems() {
    return new ArrayList<>(problems);
  }

  /** The columns that are read. A loader knows them by their index in this list. */
  public List<SchemaField> columns() {
    return bound.values().stream().distinct().collect(toList());
  }

  /** The columns that are read, by the names that the config gives them. */
  public Map<String, SchemaField> columnsByConfigName() {
    Map<String, SchemaField> columns = new LinkedHashMap<>();
    bound.forEach((source, column) -> columns.put(source.name(), column));
    return columns;
  }

  /** The assumptions that a feature rests on, given the types of its columns. */
  public Set<Assumption> assumptions(Feature feature) {
    Set<Assumption> assumptions = EnumSet.noneOf(Assumption.class);
    assumptions.addAll(feature.assumptions());
    boolean allNarrow = feature.postProcessing().valueType() == ValueType.FLOAT;
    for (ResolvedInput source : feature.inputs()) {
      SchemaField column = bound.get(source);
      ValueType type = column == null ? ValueType.STRING : column.type().valueType();
      if (type.isFloating() && !source.input().takesNumbers()) {
        assumptions.add(Assumption.FLOAT_TEXT);
      }
      allNarrow &= type == ValueType.FLOAT;
    }
    if (feature.inputs().stream()
        .anyMatch(
            source ->
                location(source).filter(location -> location.betweenSteps() != null).isPresent())) {
      assumptions.add(Assumption.PACKED_SEQUENCE);
    }
    if (allNarrow) {
      assumptions.remove(Assumption.EXPRESSION_WIDTH);
    }
    return assumptions;
  }

  /** The column that a feature's input reads. */
  public SchemaField column(ResolvedInput source) {
    return requireNonNull(bound.get(source), source.name());
  }

  /**
   * Where an input was found: in a whole column, or in one field of a column of {@code name:value}
   * pairs. It is empty if the input is not bound to a column.
   */
  public Optional<InputLocation> location(ResolvedInput source) {
    return Optional.ofNullable(locations.get(source));
  }

  /** A warning for each input column whose type pyfg is known to refuse. */
  public List<String> warnings() {
    Set<String> warnings = new LinkedHashSet<>();
    for (Feature feature : graph.executionOrder()) {
      for (ResolvedInput source : feature.inputs()) {
        SchemaField column = bound.get(source);
        if (column != null) {
          PyfgLimits.checkColumn(feature, source, column.sqlType(), column.type())
              .ifPresent(warnings::add);
        }
      }
    }
    return new ArrayList<>(warnings);
  }

  public VectorType typeOf(ResolvedInput source) {
    if (source.side() == Side.FEATURE) {
      return requireNonNull(graph.features().get(source.name())).type();
    }
    return source.side() == Side.CONST
        ? VectorType.scalar(ValueType.STRING)
        : column(source).type();
  }

  /** Whether an input's column is held as text, but is treated as a column of numbers. */
  public boolean holdsNumbersAsText(ResolvedInput source) {
    return source.side().isColumn() && column(source).guess().holdsNumbers();
  }

  public SourceType sourceType(Feature feature) {
    List<ResolvedInput> varying =
        feature.inputs().stream().filter(source -> source.side() != Side.CONST).collect(toList());
    if (!varying.isEmpty()
        && varying.stream().allMatch(source -> kindOf(source) == SourceType.NUMBER)) {
      return SourceType.NUMBER;
    }
    SourceType first =
        feature.inputs().isEmpty() ? SourceType.OTHER : kindOf(feature.inputs().get(0));
    return first == SourceType.NUMBER ? SourceType.OTHER : first;
  }

  private SourceType kindOf(ResolvedInput source) {
    VectorType type = typeOf(source);
    boolean list = type.isList() || (type.isStepped() && !source.isPerStep());
    if ((type.isMap() ? type.mapValueType() : type.valueType()) == ValueType.STRING
        && !holdsNumbersAsText(source)) {
      return list ? SourceType.TEXT_LIST : SourceType.TEXT;
    }
    return list || type.isMap() ? SourceType.OTHER : SourceType.NUMBER;
  }

  private void bind(Feature feature, ResolvedInput source) {
    if (!source.side().isColumn()) {
      return;
    }
    InputLocation location =
        source.locations().stream()
            .filter(one -> has(one.column()) && one.companions().stream().allMatch(this::has))
            .findFirst()
            .orElse(null);
    if (location == null) {
      String others =
          source.locations().stream()
              .filter(one -> one.companions().isEmpty())
              .map(InputLocation::column)
              .filter(name -> !name.equals(source.name()))
              .map(Messages::quote)
              .collect(joining(" and "));
      problems.add(
          subject(feature, source)
              + ", which the input lacks"
              + (others.isEmpty() ? "." : ", as it does " + others + ".")
              + Suggestions.suggest(source.name(), available.keySet()));
      return;
    }
    List<String> names = ColumnNames.matches(location.column(), available.keySet());
    SchemaField column = requireNonNull(available.get(names.get(0)));
    if (names.size() > 1 || repeatedNames.contains(column.name())) {
      problems.add(
          subject(feature, source)
              + ", which matches several columns of the input: "
              + String.join(", ", names)
              + ".");
    } else if (!column.isReadable()) {
      problems.add(
          subject(feature, source)
              + " of type "
              + column.sqlType()
              + ", but needs text, numbers or booleans, or arrays or maps of these. Cast it"
              + " first.");
    } else if (!location.isWhole() && !column.type().sql().equals("string")) {
      problems.add(
          subject(feature, source)
              + " from the column "
              + Messages.quote(column.name())
              + " of type "
              + column.sqlType()
              + ", but needs text of name:value pairs.");
    } else {
      bound.put(source, column);
      locations.put(source, location);
      checkType(feature, source, column.type(), column.sqlType(), problems);
    }
  }

  private boolean has(String column) {
    return !ColumnNames.matches(column, available.keySet()).isEmpty();
  }

  private static void checkType(
      Feature feature,
      ResolvedInput source,
      VectorType type,
      String sqlType,
      Collection<String> problems) {
    String needed = TypeRules.mismatch(feature, source, type);
    if (needed != null) {
      problems.add(
          subject(feature, source) + " of type " + sqlType + ", but needs " + needed + ".");
    }
  }

  private static String subject(Feature feature, ResolvedInput source) {
    return Messages.about(feature.name())
        + "'"
        + source.input().ref().key()
        + "' reads "
        + source.describe();
  }
}
