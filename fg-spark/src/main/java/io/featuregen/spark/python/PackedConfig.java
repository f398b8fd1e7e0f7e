package io.featuregen.spark.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.core.files.FileReader;
import io.featuregen.spark.option.OptionValues;
import java.io.FileNotFoundException;
import java.io.IOException;

/**
 * A config with the files that it names and its hash, as one JSON text. A saved Spark ML stage
 * holds this text, and so needs no other file.
 */
final class PackedConfig implements FileReader {
  /** Raise this only for a change that older readers would misread. */
  private static final int VERSION = 1;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final JsonNode root;

  PackedConfig(String text) throws IOException {
    root = JSON.readTree(text);
    if (root.path("version").asInt() > VERSION) {
      throw new FgException(
          "The stage was saved in format version "
              + root.path("version")
              + ", which needs a newer featuregen.");
    }
  }

  static String of(FgHandler handler) {
    ObjectNode root =
        JSON.createObjectNode()
            .put("version", VERSION)
            .put("config", handler.text())
            .put("hash", handler.options().hash().name());
    handler.files().forEach(root.putObject("files")::put);
    return root.toString();
  }

  /** Compiles the config into a handler whose problems have not yet been checked. */
  FgHandler draft(OptionValues options) {
    return FgHandler.draft(
        root.path("config").asText(),
        this,
        options.applyTo(
            FgOptions.defaults().withHash(FgOptions.Hash.valueOf(root.path("hash").asText()))));
  }

  @Override
  public byte[] read(String name) throws IOException {
    if (!root.path("files").has(name)) {
      throw new FileNotFoundException(name);
    }
    return root.path("files").path(name).binaryValue();
  }

  @Override
  public FileReader workingDirectoryFirst() {
    return this;
  }
}
