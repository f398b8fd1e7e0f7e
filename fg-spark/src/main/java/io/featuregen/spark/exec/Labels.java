package io.featuregen.spark.exec;

import static java.util.Collections.emptyList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.FgException;
import io.featuregen.core.prototext.TextField;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.tzrec.PipelineConfig;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.NumericType;

/**
 * The reserves that a trainer reads: labels, and the weights and costs of samples. They are written
 * as numbers, and no row may lack one.
 */
public final class Labels {
  public static final Labels NONE = new Labels(emptyList(), emptyList(), emptyList(), false);

  /**
   * Matches the names of other columns that hold 0 or 1, and so are the labels of a classifier too.
   */
  private static final String FLAG =
      "(?i)(is|has|if)_.+|.+_flag|(long|short|valid)_(view|play)|like|follow";

  private final List<String> labels;

  /** The columns that the trainer reads besides the labels. */
  private final List<String> others;

  /**
   * The columns that may hold any real number. Text in the other columns is read as whole numbers,
   * which metrics such as AUC demand.
   */
  private final List<String> realValued;

  /** Whether a label is still to be guessed from the names of the reserves. */
  private final boolean toBeGuessed;

  private Labels(
      List<String> labels, List<String> others, List<String> realValued, boolean toBeGuessed) {
    this.labels = labels;
    this.others = others;
    this.realValued = realValued;
    this.toBeGuessed = toBeGuessed;
  }

  /**
   * Returns the labels that {@code --label} or a pipeline.config names. Under {@code --trainer}
   * without either, the labels are the fg.json's {@code label_fields}, or else are guessed later
   * from the reserves.
   */
  public static Labels of(OptionValues options, FgHandler handler) {
    Optional<PipelineConfig> pipeline = handler.pipeline();
    if (pipeline.isPresent()) {
      if (options.has(Options.LABEL)) {
        throw new FgException(
            "A pipeline.config names its labels in 'label_fields', so leave out "
                + Options.LABEL
                + ".");
      }
      return of(pipeline.get());
    }
    if (!options.has(Options.LABEL) && !options.has(Options.TRAINER)) {
      return NONE;
    }
    List<String> named =
        options
            .find(Options.LABEL)
            .orElseGet(
                () ->
                    new KeyReader(Json.parseConfig(handler.json()), "", new Diagnostics())
                        .strings("label_fields"));
    return new Labels(
        named,
        emptyList(),
        named.stream()
            .filter(name -> !isNamedLikeLabel(name) && !name.matches(FLAG))
            .collect(toList()),
        named.isEmpty());
  }

  /** Whether a column is named as the labels of a classifier usually are. */
  public static boolean isNamedLikeLabel(String name) {
    return name.matches(
        "(?i)(.*_)?label\\w*|target|y|(is_)?(cl(ic)?k(ed)?|buy|bought|purchased?|conver(sion|ted))");
  }

  private static Labels of(PipelineConfig pipeline) {
    List<String> labels = pipeline.data().strings("label_fields");
    List<String> others =
        pipeline.reserves().stream().filter(name -> !labels.contains(name)).collect(toList());
    List<String> realValued = new ArrayList<>(pipeline.data().strings("sample_weight_fields"));
    addRegressionLabels(
        pipeline.message().block("model_config"),
        labels.isEmpty() ? "" : labels.get(0),
        realValued);
    return new Labels(labels, others, realValued, false);
  }

  /**
   * Adds the labels that have an L2 loss to {@code found}. Losses belong to a model or to each of
   * its task towers. A tower names its label, and a model takes the first label.
   */
  private static void addRegressionLabels(
      TextMessage block, String outerLabel, List<String> found) {
    String label =
        block
            .last("label_name")
            .filter(TextField::isString)
            .map(TextField::asString)
            .orElse(outerLabel);
    if (block.has("l2_loss")) {
      found.add(label);
    }
    block.fields().stream()
        .filter(TextField::isMessage)
        .forEach(field -> addRegressionLabels(field.asMessage(), label, found));
  }

  /**
   * Returns these labels, unless a label is still to be guessed. In that case the label is the
   * reserve whose name is most like a label's, if there is one.
   */
  public Labels orGuessedFrom(List<String> reserves) {
    if (!toBeGuessed) {
      return this;
    }
    List<String> likeliest =
        reserves.stream()
            .filter(Labels::isNamedLikeLabel)
            .sorted(Comparator.comparing(name -> name.matches("(?i).+label.*|label.+")))
            .limit(1)
            .collect(toList());
    return new Labels(likeliest, others, realValued, false);
  }

  public List<String> names() {
    return unmodifiableList(labels);
  }

  /** Returns the names of the label columns, and then of the weight and cost columns. */
  public List<String> columns() {
    return Stream.concat(labels.stream(), others.stream()).collect(toList());
  }

  public boolean isRealValued(String column) {
    return realValued.contains(column);
  }

  /**
   * Returns the type in which one of the {@link #columns} is written, given its type in the input.
   * Returns nothing if the input type cannot hold a number.
   */
  Optional<DataType> typeOf(String column, DataType input) {

    if (input instanceof ArrayType) {
      return Optional.of(input).filter(list -> isTrainable(((ArrayType) list).elementType()));
    }
    if (isTrainable(input)) {
      return Optional.of(
          isRealValued(column) && !(input instanceof FractionalType)
              ? DataTypes.DoubleType
              : input);
    }
    boolean fraction = input instanceof DecimalType && ((DecimalType) input).scale() > 0;
    return input instanceof NumericType || input.catalogString().matches("string|boolean|void")
        ? Optional.of(fraction || isRealValued(column) ? DataTypes.DoubleType : DataTypes.LongType)
        : Optional.empty();
  }

  private static boolean isTrainable(DataType type) {
    return type.catalogString().matches("int|bigint|float|double");
  }
}
