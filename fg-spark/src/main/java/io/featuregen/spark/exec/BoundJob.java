package io.featuregen.spark.exec;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.ReservedText;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.TypeDependence;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A handler bound to the schema of an input. It knows the columns to read, the columns to write,
 * and the problems that would stop a run. It is immutable.
 */
public final class BoundJob {
  private final StructType input;
  private final FgHandler handler;
  private final Layout layout;
  private final Plan plan;
  private final List<ReservedText> reservedText;
  private final List<Reserve> reserves = new ArrayList<>();

  private final Labels labels;

  /** The conversion of each label or weight, by the name of its reserve. */
  private final Map<String, LabelColumn> labelColumns = new HashMap<>();

  private final Optional<String> groupColumn;

  private final List<String> inputProblems = new ArrayList<>();
  private final List<String> outputProblems = new ArrayList<>();

  /** Binds a handler for a job that writes the features. */
  public BoundJob(SourceTable source, FgHandler handler, OutputRequest request) {
    layout = request.layout;
    reservedText =
        Stream.concat(layout.reservedInColumns().stream(), request.reservedText.stream())
            .collect(toList());
    this.input =
        SparkTypes.struct(
            Arrays.stream(source.schema().fields())
                .filter(field -> !field.name().equals(RejectFormat.REASON)));
    this.handler = handler;
    plan = handler.plan(SparkTypes.columns(input));
    inputProblems.addAll(handler.problems());
    inputProblems.addAll(plan.problems());
    List<String> columns = asList(input.fieldNames());
    Reserve.parseAll(request.reserves, columns).stream()
        .filter(reserve -> ColumnNames.matches(reserve.name(), request.partitionKeys).isEmpty())
        .forEach(reserve -> bind(reserve, columns));
    labels = request.labels.orGuessedFrom(reserves.stream().map(Reserve::name).collect(toList()));
    labels.columns().forEach(label -> bindLabel(label, columns));
    reserves.sort(Comparator.comparingInt(reserve -> columns.indexOf(reserve.column())));
    groupColumn = request.groupColumn.flatMap(name -> findGroupColumn(name, columns));
    inputProblems.addAll(UnreadableColumn.problems(SparkTypes.select(input, neededColumns())));
    if (source.isCsv() && plan.columns().isEmpty() && !plan.problems().isEmpty()) {
      explainHeader(columns);
    }
    layout
        .reservedInFeatures(reservedText)
        .forEach(rule -> outputProblems.addAll(rule.problems(handler.graph(), layout)));
    checkNames(layout.columns(handler.graph()).keySet(), request.partitionKeys);
  }

  /** Binds a handler for a job that only looks at the features, and so has no reserves. */
  public BoundJob(SourceTable source, FgHandler handler) {
    this(source, handler, new OutputRequest(emptyList(), Layout.COLUMNS));
  }

  public List<String> problems() {
    return Stream.concat(inputProblems.stream(), outputProblems.stream()).collect(toList());
  }

  /**
   * Returns the problems that keep the features from being computed, without those that only keep
   * them from being written.
   */
  public List<String> inputProblems() {
    return unmodifiableList(inputProblems);
  }

  /** A warning for each column whose type is a guess that can change a value. */
  public List<String> typeWarnings() {
    return new TypeDependence(plan)
        .warnings(
            column ->
                "Declare the type in which pyfg is served it, as in "
                    + schemaOption(singletonList(column))
                    + ".");
  }

  /**
   * Returns the {@code --input-schema} option that declares the given columns as numbers, for use
   * in a message.
   */
  public static String schemaOption(Collection<SchemaField> columns) {
    String declarations =
        columns.stream()
            .map(
                column ->
                    (column.name().matches("\\w+")
                            ? column.name()
                            : SqlText.identifier(column.name()))
                        + " "
                        + column.sqlType().replaceFirst("(string|void)(>*)$", "double$2"))
            .collect(joining(", "));
    return Options.INPUT_SCHEMA.with(Messages.visible(declarations));
  }

  public BoundJob checked() {
    ConfigException.throwIfAny(problems());
    return this;
  }

  public FgHandler handler() {
    return handler;
  }

  public Plan plan() {
    return plan;
  }

  public Layout layout() {
    return layout;
  }

  /** Returns the rules for text that no column of the output can hold. */
  public List<ReservedText> reservedText() {
    return unmodifiableList(reservedText);
  }

  public List<Reserve> reserves() {
    return unmodifiableList(reserves);
  }

  public Labels labels() {
    return labels;
  }

  /** Returns whether any reserve is a label or a weight, and so can make a row malformed. */
  public boolean hasLabels() {
    return !labelColumns.isEmpty();
  }

  /**
   * Returns the conversion of a reserve that is a label or a weight, or null for any other reserve.
   */
  @Nullable LabelColumn labelColumn(Reserve reserve) {
    return labelColumns.get(reserve.name());
  }

  /** The input column by which rows are grouped and shuffled. */
  Optional<String> groupColumn() {
    return groupColumn;
  }

  /** Returns the schema of the output: the reserves, and then the features. */
  public StructType outputSchema() {
    return SparkTypes.struct(
        Stream.concat(
            reserves.stream()
                .map(
                    reserve -> {
                      StructField field = input.apply(reserve.column());
                      LabelColumn label = labelColumn(reserve);
                      return new StructField(
                          reserve.name(),
                          label == null ? field.dataType() : label.type(),
                          true,
                          SparkTypes.ownMetadata(field));
                    }),
            layout.columns(plan.graph()).entrySet().stream()
                .map(
                    column ->
                        SparkTypes.field(column.getKey(), SparkTypes.toSpark(column.getValue())))));
  }

  /** Returns the output schema as a file or table stores it, with int in place of void. */
  public StructType storedSchema() {
    return SparkTypes.withoutVoid(outputSchema());
  }

  /** The columns that a run reads, in input order. */
  public List<String> neededColumns() {
    Set<String> needed = new HashSet<>();
    plan.columns().forEach(column -> needed.add(column.name()));
    reserves.forEach(reserve -> needed.add(reserve.column()));
    groupColumn.ifPresent(needed::add);
    return Arrays.stream(input.fieldNames()).filter(needed::contains).collect(toList());
  }

  /** All columns that can be read, in input order. */
  public List<String> allColumns() {
    return Arrays.stream(input.fields())
        .filter(field -> !UnreadableColumn.reason(field).isPresent())
        .map(StructField::name)
        .distinct()
        .collect(toList());
  }

  private void bind(Reserve reserve, List<String> columns) {
    List<String> matches = ColumnNames.matches(reserve.column(), columns);
    String subject = "Reserve " + Messages.quote(reserve.column());
    if (matches.isEmpty()) {
      inputProblems.add(
          subject
              + " is not a column of the input."
              + Suggestions.suggest(reserve.column(), columns));
    } else if (matches.size() > 1 || Collections.frequency(columns, matches.get(0)) > 1) {
      inputProblems.add(
          subject + " matches several columns of the input: " + String.join(", ", matches) + ".");
    } else {
      reserves.add(reserve.spelt(matches.get(0)));
    }
  }

  /**
   * Makes a label or a weight a reserve, if the input has its column. A trainer finds a label by
   * its exact name, so the reserve takes the label's spelling.
   */
  private void bindLabel(String label, List<String> columns) {
    Optional<Reserve> listed =
        reserves.stream().filter(reserve -> reserve.name().equalsIgnoreCase(label)).findFirst();
    Optional<String> column =
        listed.isPresent()
            ? listed.map(Reserve::column)
            : ColumnNames.matches(label, columns).stream().findFirst();
    if (!column.isPresent()) {
      return;
    }
    listed.ifPresent(reserves::remove);
    reserves.add(new Reserve(column.get(), label));
    StructField field = input.apply(column.get());
    Optional<DataType> type = labels.typeOf(label, field.dataType());
    if (type.isPresent()) {
      labelColumns.put(label, new LabelColumn(field, type.get()));
    } else {
      inputProblems.add(
          "The label or weight "
              + Messages.quote(label)
              + " is "
              + field.dataType().catalogString()
              + ", but a trainer needs a number or a list of numbers.");
    }
  }

  /**
   * Finds the input column that {@code --shuffle-by} names, either by its own name or by that of a
   * renamed reserve.
   */
  private Optional<String> findGroupColumn(String name, List<String> columns) {
    Optional<String> column =
        Stream.concat(
                ColumnNames.matches(name, columns).stream(),
                reserves.stream()
                    .filter(reserve -> reserve.name().equalsIgnoreCase(name))
                    .map(Reserve::column))
            .findFirst();
    if (!column.isPresent()) {
      inputProblems.add(
          Options.SHUFFLE_BY
              + " names "
              + Messages.quote(name)
              + ", which is not a column of the input."
              + Suggestions.suggest(name, columns));
    } else if (input.apply(column.get()).dataType().catalogString().matches("binary|.*<.*")) {
      inputProblems.add(
          Options.SHUFFLE_BY
              + " needs a column of single values, but "
              + Messages.quote(name)
              + " is "
              + input.apply(column.get()).dataType().catalogString()
              + ".");
    }
    return column;
  }

  /**
   * Adds the column names that were read from a CSV's first line to the last input problem. This
   * helps where the CSV seems to lack all columns.
   */
  private void explainHeader(List<String> columns) {
    int last = inputProblems.size() - 1;
    inputProblems.set(
        last,
        inputProblems.get(last)
            + "\nThe input's columns were read as "
            + Messages.quote(String.join(", ", columns))
            + ". If that is wrong, pass "
            + Options.SEPARATOR
            + ", "
            + Options.ENCODING
            + ", or "
            + Options.NO_HEADER
            + " with "
            + Options.INPUT_SCHEMA
            + ".");
  }

  private void checkNames(Set<String> features, List<String> partitionKeys) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String feature : features) {
      if (!taken.add(feature)) {
        outputProblems.add(
            Messages.about(feature)
                + "another feature's name differs only in case, which a table cannot tell apart.");
      }
      if (!ColumnNames.matches(feature, partitionKeys).isEmpty()) {
        outputProblems.add(
            Messages.about(feature) + "it has the name of a partition key, which would hide it.");
      }
    }
    for (Reserve reserve : reserves) {
      String clash = reserve.clash(features);
      if (clash != null || !taken.add(reserve.name())) {
        outputProblems.add(
            clash != null
                ? clash
                : "Reserve "
                    + Messages.quote(reserve.name())
                    + " is listed twice, or beside a name that differs only in case. Rename one"
                    + " with 'as'.");
      }
    }
  }
}
