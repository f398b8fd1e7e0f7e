package io.featuregen.core;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.annotation.Internal;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.files.FileReader;
import io.featuregen.core.files.LocalFiles;
import io.featuregen.core.graph.Recipe;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plain.RequestRunner;
import io.featuregen.core.plan.DeclaredColumns;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.Side;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import io.featuregen.core.tzrec.PipelineConfig;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A compiled fg.json. It is immutable, thread-safe and serializable, its files included. */
public final class FgHandler implements Serializable {
  private static final long serialVersionUID = 1L;

  private final CompiledConfig config;
  private final DeclaredColumns inputTypes;
  private transient volatile @Nullable RequestRunner runner;

  /**
   * Carries a handler from {@link #readObject}, which cannot set final fields, to {@link
   * #readResolve}.
   */
  private transient @Nullable FgHandler deserialized;

  private FgHandler(CompiledConfig config, DeclaredColumns inputTypes) {
    this.config = config;
    this.inputTypes = inputTypes;
  }

  /** Loads a config with {@link FgOptions#defaults}. */
  public static FgHandler load(Path config) {
    return load(config, FgOptions.defaults());
  }

  /**
   * Loads an fg.json or TorchEasyRec's pipeline.config, and the files that it names from the same
   * folder. The files of a pipeline.config are first looked for in the working directory.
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

  /**
   * Compiles a config into a handler that may still have {@link #problems}, so that the caller can
   * list them together with the problems of an input.
   */
  @Internal
  public static FgHandler draft(String text, FileReader files, FgOptions options) {
    FileReader reader = PipelineConfig.recognizes(text) ? files.workingDirectoryFirst() : files;
    return new FgHandler(
        new CompiledConfig(text, reader, options, emptyList()), DeclaredColumns.NONE);
  }

  /**
   * Compiles this handler's config again with other options, without checking for {@link
   * #problems}. If {@code selection} is not empty, only the selected features are written.
   */
  @Internal
  public FgHandler recompiled(FgOptions newOptions, List<String> selection) {
    return new FgHandler(
        new CompiledConfig(config.text(), config::file, newOptions, selection), inputTypes);
  }

  /** Returns a handler for this config that writes only the named features. */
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
    problems.addAll(
        options().bucketize() == FgOptions.Bucketize.OFF
            ? graph().unfittedValues()
            : graph().unfitted());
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

  /** The config as an fg.json, also if it was given as a pipeline.config. */
  @Internal
  public String json() {
    return config.fgJson(new Diagnostics());
  }

  /** The config as it was given. */
  @Internal
  public String text() {
    return config.text();
  }

  /** A new copy of TorchEasyRec's pipeline.config, if the config is one. */
  @Internal
  public Optional<PipelineConfig> pipeline() {
    return config.pipeline();
  }

  /** The content of each file, by the name that the config gives it. */
  @Internal
  public Map<String, byte[]> files() {
    return config.files();
  }

  /**
   * The maximum number of rows in a batch. Unless the options set it, a config with many features
   * gets smaller batches, so that they stay in the CPU cache.
   */
  @Internal
  public int batchRows() {
    int automatic =
        Math.max(256, Math.min(2048, (1 << 20) / Math.max(1, graph().executionOrder().size())));
    return options().batchSize() > 0 ? options().batchSize() : automatic;
  }

  /**
   * A handler that reads the named columns in the given SQL types, instead of guessing from their
   * cells. The types replace any that were declared before. Each cell is converted, and one that
   * does not fit is a bad value.
   *
   * @param types such as {@code double}, {@code array<string>} or {@code map<string,float>}, by
   *     column
   * @throws ConfigException if a type is not one that features can read
   */
  public FgHandler withInputTypes(Map<String, String> types) {
    return new FgHandler(config, new DeclaredColumns(types));
  }

  /** The types of {@link #withInputTypes}, sorted by column. */
  @Internal
  public Map<String, String> inputTypes() {
    return inputTypes.sqlTypes();
  }

  /** Binds the features to the columns of a table. */
  @Internal
  public Plan plan(List<SchemaField> columns) {
    return new Plan(graph(), inputTypes.applyTo(columns));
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

  /** The warnings about settings that are legal but suspect, such as a misspelt key. */
  public List<String> warnings() {
    return graph().warnings().stream().map(Mentions::forCommandLine).collect(toList());
  }

  /** The SQL type of each feature, in the order of the output's columns. */
  public Map<String, String> tableSchema() {
    Map<String, String> schema = new LinkedHashMap<>();
    Layout.COLUMNS.columns(graph()).forEach((name, type) -> schema.put(name, type.sql()));
    return schema;
  }

  /** What a model needs to know of each feature that is written, in config order. */
  public List<FgFeature> features() {
    return graph().outputs().stream().map(FgFeature::of).collect(toList());
  }

  /**
   * Computes the features of some rows. Wrong input does not throw, but shows in the status. The
   * type of a column is taken from its cells, unless {@link #withInputTypes} declares it.
   *
   * @param inputs for each column a list with one entry a row, or with one entry for all rows. An
   *     entry is null, text, a number, a boolean, a list, a map, or a list of lists or maps.
   */
  public FgResult process(Map<String, ? extends List<?>> inputs) {
    return process(inputs, emptyMap());
  }

  /**
   * Computes the features of some rows, given types for the columns that may hold nothing but
   * nulls. Such a column is otherwise taken for text, and under {@code boundaries} pyfg treats a
   * missing number unlike missing text.
   */
  public FgResult process(Map<String, ? extends List<?>> inputs, Map<String, ValueType> nullTypes) {
    try {
      return new FgResult(runner().run(new PlainRows(inputs), nullTypes));
    } catch (FgException e) {
      return new FgResult(e);
    }
  }

  /** One line for each row of the inputs, sorted by name, like pyfg's {@code to_input_str}. */
  public List<String> toInputStrings(Map<String, ? extends List<?>> inputs) {
    Map<String, List<?>> sorted = new TreeMap<>(ColumnNames::compareBytes);
    sorted.putAll(inputs);
    return DebugText.lines(sorted, new PlainRows(inputs).rows(), " | ");
  }

  private RequestRunner runner() {
    RequestRunner known = runner;
    if (known == null) {
      known =
          new RequestRunner(
              graph(),
              inputTypes,
              batchRows(),
              options().onBadValue() != FgOptions.OnBadValue.DEFAULT);
      runner = known;
    }
    return known;
  }

  /**
   * Reads a handler that any release serialized. The first release stored a {@link Recipe} and
   * options instead of a {@link CompiledConfig}.
   */
  private void readObject(ObjectInputStream input) throws IOException, ClassNotFoundException {
    ObjectInputStream.GetField fields = input.readFields();
    CompiledConfig stored = (CompiledConfig) fields.get("config", null);
    if (stored == null) {
      Recipe recipe = (Recipe) fields.get("recipe", null);
      stored =
          new CompiledConfig(
              recipe.json(),
              recipe::file,
              (FgOptions) fields.get("options", null),
              recipe.selection());
    }
    DeclaredColumns types = (DeclaredColumns) fields.get("inputTypes", null);
    deserialized = new FgHandler(stored, types == null ? DeclaredColumns.NONE : types);
  }

  private Object readResolve() {
    return requireNonNull(deserialized);
  }
}
