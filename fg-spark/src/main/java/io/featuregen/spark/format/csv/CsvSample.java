package io.featuregen.spark.format.csv;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.format.text.FileHead;
import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.format.text.TextFile;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The first records of a CSV file, parsed with one candidate separator, and a score of how well
 * that separator fits.
 */
final class CsvSample {
  /** The candidate separators. MovieLens's {@code ::} comes last, and so loses a tie. */
  private static final List<String> SEPARATORS = asList(",", "\t", ";", "|", "\u0001", "::");

  private static final int RECORDS = 60;
  private static final int HEADER_WITHIN = 20;
  private static final int MAX_BYTES = 2 << 20;
  private static final Pattern WHOLE_FLOAT = Pattern.compile("-?\\d+\\.0");

  final String separator;
  private final OptionValues options;
  private final List<String> declared;
  private final Set<String> declaredNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final ExpectedColumns expected;
  private final List<List<String>> records = new ArrayList<>();
  private final List<byte[]> firstLines = new ArrayList<>();
  private final List<Long> ends = new ArrayList<>();
  private final BitSet unspaced = new BitSet();
  private final BitSet allQuoted = new BitSet();
  private final int header;

  private CsvSample(
      LineReader lines,
      String separator,
      OptionValues options,
      List<String> declared,
      ExpectedColumns expected)
      throws IOException {
    this.separator = separator;
    this.options = options;
    this.declared = declared;
    declaredNames.addAll(declared);
    this.expected = expected;
    CsvRecord record =
        new CsvRecord(
            separator,
            declaredQuoting().orElse(Quoting.DOUBLE),
            false,
            isRarelyQuoted() ? 0 : MAX_BYTES);
    CsvRecord literal = new CsvRecord(separator, Quoting.NONE, false, 0);
    while (records.size() < RECORDS && lines.position() < MAX_BYTES && lines.next()) {
      record.read(lines);
      boolean quoted = IntStream.range(0, record.count).allMatch(record::isQuoted);
      boolean asItStands =
          record.misquoted || (isRarelyQuoted() && !quoted && !declaredQuoting().isPresent());
      if (asItStands) {
        literal.read(lines);
      }
      add(asItStands ? literal : record, lines);
    }
    header = records.isEmpty() || options.get(Options.NO_HEADER) ? 0 : findHeader();
  }

  /** Detects the dialect of a file. Returns null if the file holds no record. */
  static @Nullable CsvDialect sniff(
      TextFile file,
      FileHead head,
      Configuration conf,
      OptionValues options,
      List<String> declared,
      ExpectedColumns expected)
      throws IOException {
    List<CsvSample> samples = new ArrayList<>();
    for (String separator :
        options.find(Options.SEPARATOR).map(Collections::singletonList).orElse(SEPARATORS)) {
      try (LineReader lines = file.lines(head, conf)) {
        samples.add(new CsvSample(lines, separator, options, declared, expected));
      }
    }
    if (samples.stream().anyMatch(sample -> sample.records.isEmpty())) {
      return null;
    }
    samples.sort(Comparator.comparingInt(sample -> -sample.score()));
    CsvSample best = samples.get(0);
    List<String> names = best.names();
    if (samples.size() > 1
        && samples.get(1).separator.length() == 1
        && names.size() > 1
        && best.score() > 0
        && best.score() == samples.get(1).score()) {
      throw new FgException(
          String.format(
              "Cannot tell whether %s is separated by %s or by %s: its first lines fit both"
                  + " equally. Pass "
                  + Options.SEPARATOR
                  + ".",
              file,
              Messages.quote(best.separator),
              Messages.quote(samples.get(1).separator)));
    }
    return new CsvDialect(file, best, names, best.floatIds(names));
  }

  /**
   * Returns the style of quoting, or null if neither the options nor the sample tell it. Hive never
   * quotes. A quoted header, or the header of our rejected rows, shows a writer that does quote.
   */
  @Nullable Quoting knownQuoting() {
    boolean ours = records.get(header).get(0).equals(RejectFormat.REASON);
    boolean quotes = ours || (isRarelyQuoted() && !isHeadless() && allQuoted.get(header));
    return declaredQuoting()
        .orElse(quotes ? Quoting.DOUBLE : separator.equals("\u0001") ? Quoting.NONE : null);
  }

  boolean isSpaced() {
    return !isHeadless() && unspaced.nextSetBit(header) < 0;
  }

  byte[] headerLine() {
    return isHeadless() ? new byte[0] : firstLines.get(header);
  }

  long dataOffset() {
    return isHeadless() ? 0 : ends.get(header);
  }

  private Optional<Quoting> declaredQuoting() {
    return options.get(Options.NO_QUOTES)
        ? Optional.of(Quoting.NONE)
        : options.find(Options.QUOTING);
  }

  private boolean isRarelyQuoted() {
    return CsvDialect.isSeldomQuoted(separator) || separator.equals("\u0001");
  }

  private void add(CsvRecord record, LineReader lines) {
    if (record.isBlank()) {
      return;
    }
    List<String> cells = IntStream.range(0, record.count).mapToObj(record::text).collect(toList());
    unspaced.set(
        records.size(),
        cells.size() == 1 || !cells.stream().skip(1).allMatch(cell -> cell.startsWith(" ")));
    allQuoted.set(records.size(), IntStream.range(0, record.count).allMatch(record::isQuoted));
    cells.replaceAll(cell -> cell.replace('\u00a0', ' ').trim());
    records.add(cells);
    firstLines.add(lines.offset() == record.offset ? lines.copy() : new byte[0]);
    ends.add(lines.position());
  }

  /**
   * Scores how well the separator fits; higher is better. Header names that the config reads or the
   * schema declares count most, then records with as many cells as the header. A separator that
   * never occurs fits a single column as well as any other, so it yields to one that splits most
   * records.
   */
  private int score() {
    int width = records.get(header).size();
    long fitting = records.stream().skip(header).filter(record -> record.size() == width).count();
    int evenlySplit = width > 1 ? (int) fitting : 0;
    if (declared.isEmpty() || !isHeadless()) {
      return expectedIn(records.get(header)) * (RECORDS + 1) + evenlySplit;
    }
    if (width != declared.size()) {
      return separator.length() > 1 ? 0 : evenlySplit;
    }
    return width > 1 ? RECORDS + 1 + evenlySplit : (records.size() + 1) / 2;
  }

  private List<String> names() {
    List<String> first = records.get(header);
    boolean headless = isHeadless();
    if (headless && !declared.isEmpty()) {
      return declared;
    }
    return IntStream.range(0, first.size())
        .mapToObj(i -> headless || first.get(i).isEmpty() ? "_c" + i : first.get(i))
        .collect(toList());
  }

  private List<String> floatIds(List<String> names) {
    List<String> found = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      int column = i;
      if (expected.isReadAsId(names.get(i))) {
        List<String> cells =
            records.stream()
                .skip(isHeadless() ? 0 : header + 1)
                .filter(record -> record.size() == names.size())
                .map(record -> record.get(column))
                .filter(cell -> !cell.isEmpty())
                .collect(toList());
        if (!cells.isEmpty()
            && cells.stream().allMatch(cell -> WHOLE_FLOAT.matcher(cell).matches())) {
          found.add(names.get(i));
        }
      }
    }
    return found;
  }

  /**
   * Whether the file has no header. Either an option says so, or the declared schema covers all
   * columns and none of its names is in the first record.
   */
  private boolean isHeadless() {
    List<String> first = records.get(header);
    return options.get(Options.NO_HEADER)
        || (declared.size() == first.size()
            && header == 0
            && declared.stream().allMatch(name -> ColumnNames.matches(name, first).isEmpty()));
  }

  /**
   * Returns the index of the header: the first record with the most expected column names, or else
   * the first record that is not a title line.
   */
  private int findHeader() {
    int limit = Math.min(HEADER_WITHIN, records.size());
    int best = 0;
    for (int i = 1; i < limit; i++) {
      best = expectedIn(records.get(i)) > expectedIn(records.get(best)) ? i : best;
    }
    if (expectedIn(records.get(best)) > 0 || !declared.isEmpty()) {
      return best;
    }
    return IntStream.range(0, limit)
        .filter(i -> records.get(i).stream().filter(cell -> !cell.isEmpty()).count() > 1)
        .findFirst()
        .orElse(0);
  }

  private int expectedIn(List<String> cells) {
    return (int)
        cells.stream()
            .filter(
                cell ->
                    expected.all().contains(cell)
                        || (cells.size() > 1 && declaredNames.contains(cell)))
            .distinct()
            .count();
  }
}
