package io.featuregen.spark.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Bytes;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.option.FileFormat;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * The first bytes of a file, decompressed, and the format that they reveal. The content is needed
 * because file names such as 000000_0 do not tell the format.
 */
public final class FileHead {
  private static final int HEAD_BYTES = 1 << 20;
  private static final int MAGIC_BYTES = 512;

  /**
   * For each unsupported format, a pattern of its first bytes and the error message, which follows
   * the file's name.
   */
  private static final Map<String, String> UNSUPPORTED = new LinkedHashMap<>();

  static {
    UNSUPPORTED.put(
        "Obj\u0001",
        "is an Avro file, which is not supported. Read it with Spark and pass the dataset, or"
            + " convert it to Parquet.");
    UNSUPPORTED.put(
        "PK\u0003\u0004|\u00d0\u00cf\u0011\u00e0",
        "is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
    UNSUPPORTED.put(
        "SEQ[\u0001-\u0006]|RCF\u0001",
        "is a sequence file or an RCFile. Read its table as table:db.name.");
    UNSUPPORTED.put("ARROW1\u0000", "is an Arrow or Feather file. Convert it to Parquet.");
    UNSUPPORTED.put(
        "7z\u00bc\u00af|\u0002!L\u0018|\u001f\u009d|.{257}ustar[ \u0000]",
        "is an archive, or is compressed in a way that is not supported. Unpack it.");
  }

  final DataFile file;
  final Compression compression;
  final byte[] bytes;

  public FileHead(DataFile file, Configuration conf) throws IOException {
    this.file = file;
    try (InputStream raw = new BufferedInputStream(file.open(conf))) {
      raw.mark(MAGIC_BYTES);
      compression = Compression.detect(Bytes.readUpTo(raw, MAGIC_BYTES), file.path());
      raw.reset();
      try (InputStream input = compression.decompress(raw, file.path(), conf)) {
        bytes = Bytes.readUpTo(input, HEAD_BYTES);
      }
    }
  }

  /**
   * Returns the file's format, or empty if the file holds nothing but whitespace. Throws for a
   * format that is known but not supported.
   */
  public Optional<FileFormat> format() {
    String start = new String(bytes, 0, Math.min(bytes.length, MAGIC_BYTES), ISO_8859_1);
    UNSUPPORTED.forEach(
        (magic, what) -> {
          if (start.matches("(?s)(" + magic + ").*")) {
            throw new FgException(file + " " + what);
          }
        });
    String name = file.path().getName().toLowerCase(Locale.ROOT);
    if (start.matches("(?s)(PAR[1E]|ORC).*[\\x00\\x02-\\x08].*")
        || name.matches(".*\\.(parquet|orc)")) {
      return Optional.of(
          start.startsWith("ORC") || name.endsWith(".orc") ? FileFormat.ORC : FileFormat.PARQUET);
    }
    if (isComplete() && start.length() == bytes.length && start.trim().isEmpty()) {
      return Optional.empty();
    }
    boolean json =
        name.matches(".*\\.(jsonl?|ndjson)(\\.\\w+)?")
            || start.matches("(?s)[^!-~]*\\{[^!-~]*(\"|}[^!-~]*\\{).*");
    return Optional.of(json ? FileFormat.JSONL : FileFormat.CSV);
  }

  boolean isComplete() {
    return bytes.length < HEAD_BYTES;
  }
}
