package io.featuregen.spark.option;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A partition whose value for one key is a range of calendar days, both ends included. */
public final class DayRange {
  private static final Pattern RANGE = Pattern.compile("(\\d{8}|\\d{4}-\\d\\d-\\d\\d)\\.\\.(.*)");

  private final PartitionSpec partition;
  private final String key;

  private DayRange(PartitionSpec partition, String key) {
    this.partition = partition;
    this.key = key;
  }

  public static Optional<DayRange> of(PartitionSpec partition) {
    List<String> keys =
        partition.keys().stream()
            .filter(key -> RANGE.matcher(String.valueOf(partition.valueOf(key))).matches())
            .collect(toList());
    if (keys.size() > 1) {
      throw new FgException(
          "--partition takes a range for one key only, not for "
              + String.join(" and ", keys)
              + ".");
    }
    return keys.stream().findFirst().map(key -> new DayRange(partition, key));
  }

  public String key() {
    return key;
  }

  /** The partition of each day, with its date written as those of the range are. */
  public List<PartitionSpec> days() {
    String range = String.valueOf(partition.valueOf(key));
    String[] ends = range.split("\\.\\.", 2);
    DateTimeFormatter format =
        ends[0].contains("-") ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.BASIC_ISO_DATE;
    List<PartitionSpec> days = new ArrayList<>();
    try {
      LocalDate last = LocalDate.parse(ends[1], format);
      for (LocalDate day = LocalDate.parse(ends[0], format);
          !day.isAfter(last);
          day = day.plusDays(1)) {
        String text = format.format(day);
        days.add(partition.mapValues((name, value) -> name.equals(key) ? text : value));
      }
    } catch (DateTimeParseException e) {
      days.clear();
    }
    if (days.isEmpty()) {
      throw new FgException(
          "A range in --partition is two dates in one form, the earlier first, as in"
              + " 20260101..20260130; not "
              + Messages.quote(range)
              + ".");
    }
    return days;
  }
}
