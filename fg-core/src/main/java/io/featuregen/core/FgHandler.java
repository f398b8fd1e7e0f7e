package io.featuregen.core;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.annotation.Internal;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.exec.BadValue;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.files.FileReader;
import io.featuregen.core.files.LocalFiles;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.spec.Side;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.io.Serializable;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A compiled fg.json. It is immutable, thread-safe and serializable, its files included. */
public final class FgHandler implements Serializable {
  private static final long serialVersionUID = 1L;

  private final CompiledConfig config;

  private FgHandler(CompiledConfig config) {
    this.config = config;
  }

  /** Loads a config with {@link FgOptions#defaults}. */
  public static FgHandler load(Path config) {
    return load(config, FgOptions.defaults());
  }

  /**
   * Loads a config, and the files that it names from the same folder.
   *
   * @throws ConfigException listing everything that is wrong with it
   */
  public static FgHandler load(Path config, FgOptions options) {
    LocalFiles files = new LocalFiles(config);
    return draft(files.readConfig(), files, options).checked();
  }

  /**
   * Compiles the text of a config. The files that it names are found from the working directory.
   *
   * @throws ConfigException listing everything that is wrong with it
   */
  public static FgHandler parse(String json, FgOptions options) {
    return draft(json, new LocalFiles(Paths.get("fg.json")), options).checked();
  }

  /** A handler that may have {@link #problems}, for listing them with those of an input. */
  @Internal
  public static FgHandler draft(String json, FileReader files, FgOptions options) {
    return new FgHandler(new CompiledConfig(json, files, options, emptyList()));
  }

  /** A draft of the same config under other options, with only the selected outputs, if any. */
  @Internal
  public FgHandler recompiled(FgOptions newOptions, List<String> selection) {
    return new FgHandler(new CompiledConfig(config.json, config::file, newOptions, selection));
  }

  /** The same with only these features as its outputs. */
  @Internal
  public FgHandler selecting(List<String> names) {
    Set<String> known = graph().features().keySet();
    ConfigException.throwIfAny(
        names.stream()
            .filter(name -> !known.contains(name))
            .map(
                name ->
                    "The config has no feature "
                        + Messages.quote(name)
                        + "."
                        + Suggestions.suggest(name, known))
            .collect(toList()));
    return recompiled(options(), names);
  }

  @Internal
  public List<String> problems() {
    List<String> problems = new ArrayList<>(graph().errors());
    if (options().bucketize() != FgOptions.Bucketize.OFF) {
      problems.addAll(graph().unfitted());
    }
    problems.addAll(Plan.featureProblems(graph()));
    return problems;
  }

  @Internal
  public FgHandler checked() {
    ConfigException.throwIfAny(problems());
    return this;
  }

  @Internal
  public Graph graph() {
    return config.graph();
  }

  @Internal
  public String json() {
    return config.json;
  }

  /** The content of each file, by the name that the config gives it. */
  @Internal
  public Map<String, byte[]> files() {
    return config.files();
  }

  /** The most rows in a batch. Unless it is set, a wide config gets fewer, to stay in the cache. */
  @Internal
  public int batchRows() {
    int automatic =
        Math.max(256, Math.min(2048, (1 << 19) / Math.max(1, graph().executionOrder().size())));
    return options().batchSize() > 0 ? options().batchSize() : automatic;
  }

  public FgOptions options() {
    return config.options;
  }

  /** The columns that are read as {@code user:}, sorted. */
  public Set<String> userInputs() {
    return graph().inputs(Side.USER);
  }

  /** The columns that are read as {@code item:}, sorted. */
  public Set<String> itemInputs() {
    return graph().inputs(Side.ITEM);
  }

  /** The columns that are read as {@code context:}, sorted. */
  public Set<String> contextInputs() {
    return graph().inputs(Side.CONTEXT);
  }

  /** The names of the features that are written, in config order. Stubs are left out. */
  public List<String> allFeatureNames() {
    return graph().outputs().stream().map(Feature::name).collect(toList());
  }

  /** The config's {@code reserves}. */
  public List<String> reserves() {
    return new ArrayList<>(graph().config().reserves());
  }

  /** What is legal but suspect in the config, such as a misspelt key. */
  public List<String> warnings() {
    return new ArrayList<>(graph().warnings());
  }

  /** The SQL type of each feature, in the order of the output's columns. */
  public Map<String, String> tableSchema() {
    Map<String, String> schema = new LinkedHashMap<>();
    Layout.COLUMNS.columns(graph()).forEach((name, type) -> schema.put(name, type.sql()));
    return schema;
  }

  /**
   * Computes the features of some rows. Wrong input does not throw, but shows in the status.
   *
   * @param inputs for each column a list with one entry a row, or with one entry for all rows. An
   *     entry is null, text, a number, a boolean, a list, a map, or a list of lists or maps.
   */
  public FgResult process(Map<String, ? extends List<?>> inputs) {
    return process(inputs, emptyMap());
  }

  /**
   * The same, with types for columns that may hold nothing but nulls. Such a column is otherwise
   * taken for text, and under {@code boundaries} pyfg treats a missing number unlike missing text.
   */
  public FgResult process(Map<String, ? extends List<?>> inputs, Map<String, ValueType> nullTypes) {
    try {
      return compute(new PlainRows(inputs), nullTypes);
    } catch (FgException e) {
      return FgResult.failed(e);
    }
  }

  /** One line for each row of the inputs, sorted by name, like pyfg's {@code to_input_str}. */
  public List<String> toInputStrings(Map<String, ? extends List<?>> inputs) {
    Map<String, List<?>> sorted = new TreeMap<>(ColumnNames::compareBytes);
    sorted.putAll(inputs);
    return DebugText.lines(sorted, new PlainRows(inputs).rows(), " | ");
  }

  private FgResult compute(PlainRows rows, Map<String, ValueType> nullTypes) {
    Graph graph = graph();
    Plan plan = new Plan(graph, rows.schema(nullTypes));
    ConfigException.throwIfAny(plan.problems());
    Execution execution = new Execution(plan, Layout.COLUMNS);
    ColumnLoader source = rows.sourceFor(plan);
    Map<String, List<@Nullable Object>> lists = new LinkedHashMap<>();
    graph.outputs().forEach(feature -> lists.put(feature.name(), new ArrayList<>()));
    List<Feature> byName = graph.outputsByName();
    for (int from = 0; from < rows.rows(); ) {
      int count =
          execution.run(source, from, from + Math.min(rows.rows() - from, batchRows()), from);
      if (options().onBadValue() != FgOptions.OnBadValue.DEFAULT
          && !execution.badValues().isEmpty()) {
        BadValue bad = execution.badValues().get(0);
        throw new BadValueException(
            bad.message() + " It is in row " + (from + bad.row()) + ", counting from 0.");
      }
      for (int i = 0; i < byName.size(); i++) {
        List<@Nullable Object> list = requireNonNull(lists.get(byName.get(i).name()));
        ValueVector result = execution.outputs().get(i).flatten(count);
        for (int row = 0; row < count; row++) {
          list.add(result.plain(row));
        }
      }
      from += count;
    }
    return FgResult.of(graph.outputs(), lists, rows.rows());
  }
}
