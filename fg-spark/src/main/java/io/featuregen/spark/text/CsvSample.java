package io.featuregen.spark.text;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** The first records of a CSV file under one separator, and how well they fit it. */
final class CsvSample {
  private static final int RECORDS = 60;
  private static final int HEADER_WITHIN = 20;

  final char separator;
  private final TextOptions options;
  private final List<List<String>> records = new ArrayList<>();
  private final List<Long> offsets = new ArrayList<>();
  private final BitSet unspaced = new BitSet();
  private final int header;

  CsvSample(TextFile file, Configuration conf, TextOptions options, char separator)
      throws IOException {
    this.separator = separator;
    this.options = options;
    CsvRecord record = new CsvRecord(separator, quotes(), false);
    try (Lines lines = file.lines(conf)) {
      while (records.size() < RECORDS && lines.offset < (4 << 20) && lines.next()) {
        record.read(lines);
        if (!record.isBlank()) {
          records.add(
              record.cells.stream()
                  .map(cell -> cell == null ? "" : cell.replace('\u00a0', ' ').trim())
                  .collect(toList()));
          unspaced.set(offsets.size(), !record.isSpaced());
          offsets.add(record.offset);
        }
      }
    }
    header =
        records.isEmpty() || options.switches.contains(TextOptions.Switch.NO_HEADER)
            ? 0
            : findHeader();
  }

  boolean isEmpty() {
    return records.isEmpty();
  }

  /** Columns that the config reads count most, then records of the header's length. */
  int score() {
    int width = records.get(header).size();
    if (!options.schema.isEmpty() && isHeadless()) {
      return width == options.schema.size() ? RECORDS + 1 : 0;
    }
    long fitting = records.stream().skip(header).filter(record -> record.size() == width).count();
    return wantedIn(records.get(header)) * (RECORDS + 1) + (width > 1 ? (int) fitting : 0);
  }

  CsvDialect dialect(String file) {
    List<String> first = records.get(header);
    boolean headless = isHeadless();
    if (headless && !options.schema.isEmpty()) {
      return new CsvDialect(separator, quotes(), false, asList(options.schema.fieldNames()), -1);
    }
    List<String> names =
        IntStream.range(0, first.size())
            .mapToObj(i -> headless || first.get(i).isEmpty() ? "_c" + i : first.get(i))
            .collect(toList());
    for (String declared : options.schema.fieldNames()) {
      if (Names.matches(declared, names).isEmpty()) {
        throw new FgException(
            "--input-schema declares "
                + Names.quote(declared)
                + ", which the header of "
                + file
                + " lacks."
                + Names.suggest(declared, names)
                + " If the file has no header, pass --no-header.");
      }
    }
    boolean spaced = !headless && unspaced.nextSetBit(header) < 0;
    return new CsvDialect(separator, quotes(), spaced, names, headless ? -1 : offsets.get(header));
  }

  private boolean quotes() {
    return !options.switches.contains(TextOptions.Switch.NO_QUOTES);
  }

  /**
   * A schema for all columns, none of whose names the file holds, implies that it has no header.
   */
  private boolean isHeadless() {
    List<String> first = records.get(header);
    return options.switches.contains(TextOptions.Switch.NO_HEADER)
        || (options.schema.size() == first.size()
            && header == 0
            && Arrays.stream(options.schema.fieldNames())
                .allMatch(name -> Names.matches(name, first).isEmpty()));
  }

  /** The first record with the most wanted names, or else the first that is not a title. */
  private int findHeader() {
    int limit = Math.min(HEADER_WITHIN, records.size());
    int best = 0;
    for (int i = 1; i < limit; i++) {
      best = wantedIn(records.get(i)) > wantedIn(records.get(best)) ? i : best;
    }
    if (wantedIn(records.get(best)) > 0 || !options.schema.isEmpty()) {
      return best;
    }
    return IntStream.range(0, limit)
        .filter(i -> records.get(i).stream().filter(cell -> !cell.isEmpty()).count() > 1)
        .findFirst()
        .orElse(0);
  }

  private int wantedIn(List<String> cells) {
    return (int) cells.stream().filter(options.wanted::contains).distinct().count();
  }
}
