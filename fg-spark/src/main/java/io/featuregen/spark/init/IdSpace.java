package io.featuregen.spark.init;

import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * A summary of the sampled ids of a column, from which its binner is chosen. Columns whose ids name
 * the same things get the same binner, so that they can share an embedding.
 */
final class IdSpace implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_VOCABULARY = 1000;

  private final long distinct;
  private final long count;
  private final boolean numeric;
  private final long[] sketch;

  IdSpace(Tokens values) {
    distinct = values.distinct.size();
    count = values.count;
    numeric = values.areNumbers();
    sketch = values.sketch();
  }

  /** Gives each feature of ids its binner. */
  static void chooseBinners(List<ColumnChoice> choices) {
    List<List<ColumnChoice>> spaces = new ArrayList<>();
    // Single ids come first, so that a history joins the space of its item.
    choices.stream()
        .filter(choice -> choice.ids != null)
        .sorted(Comparator.comparing(choice -> !isSingle(choice)))
        .forEach(
            choice -> {
              Optional<List<ColumnChoice>> known =
                  spaces.stream().filter(space -> belongTogether(space.get(0), choice)).findFirst();
              if (known.isPresent()) {
                known.get().add(choice);
              } else {
                spaces.add(new ArrayList<>(singletonList(choice)));
              }
            });
    spaces.forEach(IdSpace::chooseBinner);
  }

  private static boolean isSingle(ColumnChoice choice) {
    return choice.kind.equals("id");
  }

  /**
   * Returns whether two columns hold ids of the same things. Matching names are enough. Shared
   * values count only between a single id and a list. Any two columns may share numbers, so numbers
   * count only between an item's id and a list whose name does not tell.
   */
  private static boolean belongTogether(ColumnChoice first, ColumnChoice other) {
    if (!first.name.subject().isEmpty() && first.name.subject().equals(other.name.subject())) {
      return true;
    }
    IdSpace one = requireNonNull(first.ids);
    IdSpace another = requireNonNull(other.ids);
    boolean telling =
        !one.numeric
            || (other.name.subject().isEmpty()
                && first.name.subject().matches("item|movie|video|product|ad"));
    return isSingle(first) && !isSingle(other) && telling && one.overlap(another) >= 0.5;
  }

  /**
   * Chooses one binner for columns that share their ids. A vocabulary suits few values that the
   * sample has seen many times. Other values are hashed, with ten buckets for each value to keep
   * collisions near 5%.
   */
  private static void chooseBinner(List<ColumnChoice> space) {
    long distinct =
        space.stream().mapToLong(choice -> requireNonNull(choice.ids).distinct).max().orElse(0);
    long count = space.stream().mapToLong(choice -> requireNonNull(choice.ids).count).sum();
    boolean few = distinct <= MAX_VOCABULARY && 10 * distinct <= count;
    boolean growing = 2 * distinct > count;
    long size = roundUp(Math.max(100, distinct) * (growing ? 100 : 10));
    String shared = space.size() > 1 ? space.get(0).name.plain : "";
    for (ColumnChoice choice : space) {
      ObjectNode feature = requireNonNull(choice.feature);
      ObjectNode binner =
          few ? feature.putObject("fit").putObject("vocab") : feature.put("hash_bucket_size", size);
      choice.addReason(
          Numbers.count(distinct, "distinct value")
              + (growing ? " that seldom repeat" : "")
              + ", so "
              + (few ? "a vocabulary is to be fitted" : Numbers.grouped(size) + " hash buckets"));
      if (!shared.isEmpty()) {
        binner.put(few ? "shared" : "shared_name", shared);
        choice.addReason(
            "same ids as " + space.get(choice.equals(space.get(0)) ? 1 : 0).name.plain);
      }
    }
  }

  /** Rounds up to 1, 2 or 5 times a power of ten. */
  private static long roundUp(long number) {
    long unit = (long) StrictMath.pow(10, String.valueOf(number).length() - 1.0);
    return LongStream.of(1, 2, 5, 10)
        .map(factor -> factor * unit)
        .filter(size -> size >= number)
        .findFirst()
        .getAsLong();
  }

  /**
   * Returns the share of the smaller column's values that the other column has too, estimated from
   * the hashes that both sketches cover.
   */
  private double overlap(IdSpace other) {
    long limit = Math.min(limit(), other.limit());
    long common =
        Arrays.stream(sketch)
            .filter(hash -> hash <= limit && Arrays.binarySearch(other.sketch, hash) >= 0)
            .count();
    long smaller =
        Math.min(
            Arrays.stream(sketch).filter(hash -> hash <= limit).count(),
            Arrays.stream(other.sketch).filter(hash -> hash <= limit).count());
    return common < 3 ? 0 : (double) common / smaller;
  }

  private long limit() {
    return sketch.length < distinct ? sketch[sketch.length - 1] : Long.MAX_VALUE;
  }
}
