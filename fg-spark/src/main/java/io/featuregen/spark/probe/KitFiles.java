package io.featuregen.spark.probe;

import static java.util.Arrays.asList;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The names of a kit's files, and the JSON settings that they share. */
final class KitFiles {
  static final String CONFIG = "fg.json";
  static final String ROWS = "rows.json";
  static final String SCRIPT = "record.py";
  static final String RECORDING = "recorded.json";
  static final String DIFFERENCES = "differences.jsonl";
  static final List<String> ALL = asList(CONFIG, ROWS, SCRIPT, RECORDING, DIFFERENCES);

  /** The format version of the files {@link #ROWS} and {@link #RECORDING}. */
  static final int VERSION = 1;

  /** A mapper that reads and writes NaN and Infinity as Python does. */
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  private KitFiles() {}

  /**
   * Reads a JSON file of a kit and checks its version. {@code advice} tells the user how to get the
   * file if it is absent or damaged.
   */
  static JsonNode read(Path file, String advice) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new FgException("There is no " + file + ". " + advice);
    }
    JsonNode root;
    try {
      root = JSON.readTree(file.toFile());
    } catch (JsonProcessingException e) {
      throw new FgException(file + " is damaged: " + Json.reason(e) + ". " + advice, e);
    }
    if (root.path("version").asInt() != VERSION) {
      throw new FgException(
          file + " is not of version " + VERSION + ", the one that this featuregen reads.");
    }
    return root;
  }
}
