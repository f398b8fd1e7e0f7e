package io.featuregen.spark.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Digest;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A config that a command writes, with the files that it names. */
final class ConfigOutput {
  private final JobScope scope;
  private final Path target;
  private final Map<String, String> newNames = new HashMap<>();
  private final Map<String, byte[]> contentsByNewName = new HashMap<>();
  private final Map<Path, byte[]> files = new LinkedHashMap<>();

  ConfigOutput(JobScope scope) throws IOException {
    this.scope = scope;
    target = scope.configAt(scope.get(Options.OUTPUT)).resolve();
  }

  Path target() {
    return target;
  }

  /**
   * Returns whether the output's name ends in {@code .config}, which asks for TorchEasyRec's
   * pipeline.config.
   */
  boolean isPipeline() {
    return target.getName().endsWith(".config");
  }

  /**
   * Adds the files that a config names, which go beside it. A file with an absolute name stays
   * where it is. A file outside the config's folder gets a new name with a digest of its content,
   * since it may share its last name with another.
   */
  ConfigOutput withFiles(Map<String, byte[]> contents) {
    contents.forEach(
        (name, content) -> {
          boolean absolute = name.startsWith("/") || ConfigLocation.hasScheme(name);
          String newName =
              absolute || !name.contains("../")
                  ? name
                  : name.substring(name.lastIndexOf('/') + 1)
                      .replaceFirst(
                          "(\\.[^.]*)?$", "_" + Digest.of(content).substring(0, 12) + "$1");
          newNames.put(name, newName);
          contentsByNewName.put(newName, content);
          if (!absolute) {
            files.put(Storage.sibling(target, newName), content);
          }
        });
    return this;
  }

  /** Returns an fg.json in which each file has the name under which {@link #withFiles} saves it. */
  String withNewNames(String json) {
    if (newNames.entrySet().stream().allMatch(name -> name.getKey().equals(name.getValue()))) {
      return json;
    }
    ObjectNode config = Json.parseTree(json);
    renameFiles(config);
    return Json.pretty(config);
  }

  /**
   * Returns a handler of an fg.json whose files have the names under which {@link #withFiles} saves
   * them.
   */
  FgHandler withNewNames(FgHandler handler) {
    String json = handler.json();
    String renamed = withNewNames(json);
    return renamed.equals(json) || handler.pipeline().isPresent()
        ? handler
        : FgHandler.draft(
            renamed, name -> requireNonNull(contentsByNewName.get(name)), handler.options());
  }

  /**
   * Writes the files and then the config, so that the config never names a file that is not there
   * yet. Without {@code --overwrite}, no file is replaced by other content.
   *
   * @param replaceable a file that may be replaced even without {@code --overwrite}
   * @param advice the end of the error message about a file that differs
   */
  void write(String text, @Nullable Path replaceable, String advice) throws IOException {
    Configuration conf = scope.hadoopConf();
    files.put(target, text.getBytes(UTF_8));
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Path path = file.getKey();
      if (!scope.get(Options.OVERWRITE)
          && !path.equals(replaceable)
          && Storage.of(path, conf).exists(path)
          && !Arrays.equals(Storage.read(path, conf), file.getValue())) {
        throw new FgException(Storage.show(path) + " exists and differs" + advice);
      }
    }
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Storage.write(file.getKey(), file.getValue(), conf);
    }
  }

  private void renameFiles(JsonNode node) {
    for (Map.Entry<String, JsonNode> member : node.properties()) {
      String newName =
          member.getKey().endsWith("_file") ? newNames.get(member.getValue().asText()) : null;
      if (newName != null) {
        member.setValue(TextNode.valueOf(newName));
      }
    }
    node.forEach(this::renameFiles);
  }
}
