package io.featuregen.spark.option;

import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Layout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.types.StructType;

/** The options that a caller has given. Immutable. */
@SuppressWarnings("NonApiType") // The concrete collections are serializable.
public final class OptionValues implements Serializable {
  public static final OptionValues NONE = new OptionValues(new TreeMap<>());

  private static final long serialVersionUID = 1L;

  private final TreeMap<String, String> texts;

  private OptionValues(TreeMap<String, String> texts) {
    this.texts = texts;
  }

  /** Returns a copy with one option set. A text that the option cannot take is refused at once. */
  public OptionValues with(Option<?> option, String text) {
    option.parse(text);
    TreeMap<String, String> more = new TreeMap<>(texts);
    more.put(option.name(), text);
    return new OptionValues(more);
  }

  public boolean has(Option<?> option) {
    return texts.containsKey(option.name());
  }

  /** An option's value as the caller has written it, or else the text of its default. */
  public Optional<String> text(Option<?> option) {
    return Optional.ofNullable(texts.getOrDefault(option.name(), option.defaultText()));
  }

  public <T> Optional<T> find(Option<T> option) {
    return text(option).map(option::parse);
  }

  /** The value of an option that has a default, or must be given. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow(() -> new FgException("Pass " + option + "."));
  }

  public PartitionSpec partition() {
    PartitionSpec partition = find(Options.PARTITION).orElse(PartitionSpec.NONE);
    if (PartitionRange.of(partition).isPresent()) {
      throw new FgException(
          "Only a run takes a range. Give " + Options.PARTITION + " one day or hour.");
    }
    return partition;
  }

  /** The declared types of input columns; empty if there are none. */
  public StructType declaredSchema() {
    return find(Options.INPUT_SCHEMA).orElseGet(StructType::new);
  }

  public long splitBytes(long fallback) {
    return find(Options.SPLIT_SIZE)
        .map(size -> Math.max(1, (long) (size * (1 << 20))))
        .orElse(fallback);
  }

  public Layout layout() {
    if (isFor(Trainer.EASYREC)) {
      return get(Options.OUTPUT_FORMAT) == FileFormat.CSV ? Layout.MERGED_LINE : Layout.MERGED;
    }
    return get(Options.MERGED) ? Layout.MERGED : Layout.COLUMNS;
  }

  public boolean isFor(Trainer trainer) {
    return find(Options.TRAINER).equals(Optional.of(trainer));
  }

  /** The engine's options, with those of {@code base} where none is given. */
  public FgOptions applyTo(FgOptions base) {
    if (get(Options.NO_BUCKETIZE) && get(Options.BUCKETIZE_ONLY)) {
      throw new FgException(
          Options.NO_BUCKETIZE + " and " + Options.BUCKETIZE_ONLY + " exclude each other.");
    }
    if (isFor(Trainer.EASYREC) && (get(Options.NO_BUCKETIZE) || get(Options.BUCKETIZE_ONLY))) {
      throw new FgException(
          Options.TRAINER.with("easyrec")
              + " decides itself what is binned, so leave out "
              + Options.NO_BUCKETIZE
              + " and "
              + Options.BUCKETIZE_ONLY
              + ".");
    }
    return (isFor(Trainer.EASYREC) ? base.forEasyRec() : base)
        .withDialect(find(Options.DIALECT).orElse(base.dialect()))
        .withHash(find(Options.HASH).orElse(base.hash()))
        .withBatchSize(find(Options.BATCH_SIZE).orElse(base.batchSize()))
        .withOnBadValue(find(Options.ON_BAD_VALUE).orElse(base.onBadValue()))
        .withBucketize(
            get(Options.NO_BUCKETIZE)
                ? FgOptions.Bucketize.OFF
                : get(Options.BUCKETIZE_ONLY) ? FgOptions.Bucketize.ONLY : base.bucketize());
  }

  /** Mentions each option of a list that has been given, with its value. */
  public List<String> mentions(OptionList options) {
    List<String> given = new ArrayList<>();
    for (Option<?> option : options) {
      if (has(option) && !(option.isFlag() && get(option).equals(false))) {
        given.add(option.isFlag() ? option.toString() : option.with(text(option).get()));
      }
    }
    return given;
  }
}
