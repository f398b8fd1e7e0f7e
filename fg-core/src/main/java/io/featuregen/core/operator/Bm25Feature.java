package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.TextMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code bm25_feature}: the Okapi BM25 score of a document's terms for a query's. */
final class Bm25Feature {
  private static final String FILE = "term_doc_freq_file";
  private static final String DICT = "term_doc_freq_dict";
  private static final Pattern TERM_AND_COUNT = Pattern.compile("(.*\\S)[ \\t]+(\\d{1,18})\\s*");

  private final TextMap frequencies;
  private final double documents;
  private final double averageLength;
  private final double k1;
  private final double b;

  private Bm25Feature(SpecReader spec) {
    frequencies = readFrequencies(spec);
    documents = positive(spec, "document_number");
    averageLength = positive(spec, "avg_doc_length");
    k1 = spec.number("k1", 1.2);
    b = spec.number("b", 0.75);
  }

  static Definition define(SpecReader spec) {
    spec.assume(Assumption.BM25);
    return new Definition(
        asList(
            Input.of(spec, "query", InputForm.TEXTS), Input.of(spec, "document", InputForm.TEXTS)),
        new Bm25Feature(spec)::newKernel,
        Output.score(spec));
  }

  private EngineKernel newKernel() {
    Terms terms = new Terms();
    return (batch, result) -> {
      ColumnBuffer queries = batch.input(0);
      terms.reset(queries, batch.input(1));
      result.reset(ValueType.DOUBLE);
      for (int row = 0; row < batch.rows(); row++) {
        if (terms.select(row)) {
          result.values().addDouble(score(terms, queries, row));
        }
        result.endRow();
      }
    };
  }

  private double score(Terms terms, ColumnBuffer queries, int row) {
    double saturation = k1 * (1 - b + b * terms.titleLength / averageLength);
    double score = 0;
    for (int i = 0; i < terms.queryLength; i++) {
      int occurrences = terms.frequencies[terms.query[i]];
      if (occurrences > 0) {
        int entry = frequencies.find(queries.values(), queries.start(row) + i);
        double holding = entry < 0 ? 0 : (double) frequencies.value(entry);
        double rarity = StrictMath.log(1 + (documents - holding + 0.5) / (holding + 0.5));
        score += rarity * occurrences * (k1 + 1) / (occurrences + saturation);
      }
    }
    return score;
  }

  private static double positive(SpecReader spec, String key) {
    double value = spec.number(key, 0);
    if (value <= 0) {
      spec.reject(key, "is required, and must be above 0");
    }
    return value;
  }

  private static TextMap readFrequencies(SpecReader spec) {
    TextMap fromFile =
        spec.has(FILE) ? spec.textFile(FILE, TextMap.class, Bm25Feature::parse) : null;
    if (spec.has(FILE) == spec.has(DICT)) {
      spec.error("it needs exactly one of '" + FILE + "' and '" + DICT + "'.");
    }
    TextMap inline = new TextMap();
    spec.map(DICT).forEach((term, count) -> inline.put(term, (long) spec.numberIn(DICT, count)));
    return fromFile == null ? inline : fromFile;
  }

  private static TextMap parse(byte[] file) {
    TextMap frequencies = new TextMap();
    Encodings.lines(file)
        .filter(line -> !line.trim().isEmpty())
        .forEach(
            line -> {
              Matcher matcher = TERM_AND_COUNT.matcher(line);
              if (!matcher.matches()) {
                throw new FgException("the line " + Messages.quote(line) + " is not 'term count'");
              }
              frequencies.put(matcher.group(1), Long.parseLong(matcher.group(2)));
            });
    return frequencies;
  }
}
