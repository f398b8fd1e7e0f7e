package io.featuregen.spark.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.text.TextFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The formats of file sources and targets. */
public enum FileFormat {
  PARQUET,
  ORC,
  CSV,
  JSONL;

  public static FileFormat named(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    String canonical = lower.equals("tsv") ? "csv" : lower.equals("json") ? "jsonl" : lower;
    return Arrays.stream(values())
        .filter(format -> Names.of(format).equals(canonical))
        .findFirst()
        .orElseThrow(
            () ->
                new FgException(
                    "The format "
                        + Names.quote(name)
                        + " is unknown. Valid: parquet, orc, csv, jsonl."));
  }

  /** Goes by the content, since names such as {@code .txt} or {@code 000000_0} say nothing. */
  static FileFormat detect(Path file, Configuration conf) throws IOException {
    String name = file.getName().toLowerCase(Locale.ROOT);
    if (name.endsWith(".parquet") || name.endsWith(".orc")) {
      return name.endsWith(".orc") ? ORC : PARQUET;
    }
    byte[] head = TextFile.head(file, conf);
    String start = new String(head, 0, Math.min(head.length, 256), ISO_8859_1);
    if (start.matches("(?s)(PAR1|ORC).*[\\x00-\\x08].*")) {
      return start.startsWith("ORC") ? ORC : PARQUET;
    }
    if (start.startsWith("PK\u0003\u0004")) {
      throw new FgException(
          Storage.show(file) + " is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
    }
    boolean json =
        name.matches(".*\\.(jsonl?|ndjson)(\\.\\w+)?")
            || start.matches("(?s)[^!-~]*\\{[^!-~]*\".*");
    return json ? JSONL : CSV;
  }
}
