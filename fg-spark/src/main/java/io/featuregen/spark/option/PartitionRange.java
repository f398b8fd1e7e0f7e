package io.featuregen.spark.option;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A partition whose value for one key is a range of days or hours, both ends included. */
public final class PartitionRange {
  /** The ways to write the ends of a range. An hour is one of the calendar, so each day has 24. */
  private enum Form {
    DAY("\\d{8}", "uuuuMMdd", ChronoUnit.DAYS),
    ISO_DAY("\\d{4}-\\d\\d-\\d\\d", "uuuu-MM-dd", ChronoUnit.DAYS),
    HOUR("\\d{10}", "uuuuMMddHH", ChronoUnit.HOURS);

    final String pattern;
    final DateTimeFormatter format;
    final ChronoUnit unit;

    Form(String pattern, String format, ChronoUnit unit) {
      this.pattern = pattern;
      this.format =
          DateTimeFormatter.ofPattern(format, Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);
      this.unit = unit;
    }

    LocalDateTime parse(String text) {
      return unit == ChronoUnit.DAYS
          ? LocalDate.parse(text, format).atStartOfDay()
          : LocalDateTime.parse(text, format);
    }
  }

  private final PartitionSpec partition;
  private final String key;
  private final Form form;
  private final LocalDateTime first;
  private final LocalDateTime last;

  private PartitionRange(PartitionSpec partition, String key) {
    this.partition = partition;
    this.key = key;
    String range = String.valueOf(partition.valueOf(key));
    form =
        Stream.of(Form.values())
            .filter(one -> range.matches(one.pattern + "\\.\\." + one.pattern))
            .findFirst()
            .orElseThrow(() -> invalid(range));
    try {
      first = form.parse(range.substring(0, range.indexOf('.')));
      last = form.parse(range.substring(range.lastIndexOf('.') + 1));
    } catch (DateTimeParseException e) {
      throw invalid(range);
    }
    if (first.isAfter(last)) {
      throw invalid(range);
    }
  }

  /** The range of a partition, if a value holds "..". Such a value must be a valid range. */
  public static Optional<PartitionRange> of(PartitionSpec partition) {
    List<String> keys =
        partition.keys().stream()
            .filter(key -> String.valueOf(partition.valueOf(key)).contains(".."))
            .collect(toList());
    if (keys.size() > 1) {
      throw new FgException(
          Options.PARTITION
              + " takes a range for one key only, not for "
              + String.join(" and ", keys)
              + ".");
    }
    return keys.stream().findFirst().map(key -> new PartitionRange(partition, key));
  }

  public String key() {
    return key;
  }

  /** "day" or "hour". */
  public String unit() {
    return form.unit == ChronoUnit.DAYS ? "day" : "hour";
  }

  /** The partition of each day or hour, written as the ends of the range are. */
  public List<PartitionSpec> partitions() {
    List<PartitionSpec> partitions = new ArrayList<>();
    for (LocalDateTime time = first; !time.isAfter(last); time = time.plus(1, form.unit)) {
      String text = form.format.format(time);
      partitions.add(partition.mapValues((name, value) -> name.equals(key) ? text : value));
    }
    return partitions;
  }

  private static FgException invalid(String range) {
    return new FgException(
        "A range in "
            + Options.PARTITION
            + " is two days or two hours in one form, the earlier first, as in 20260101..20260130"
            + " or 2026010100..2026010123; not "
            + Messages.quote(range)
            + ".");
  }
}
