package io.featuregen.spark.probe;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.files.LocalFiles;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.Digest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Compares the recording in a kit with our values, and saves the cases that differ. */
public final class KitComparison {
  private final Path folder;
  private final JsonNode recording;
  private final FgOptions options;
  private final Verdicts verdicts = new Verdicts();
  private final List<String> differences = new ArrayList<>();
  private final List<String> refusals = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> cases = new ArrayList<>();
  private long comparedRows;
  private long refusedRows;

  public KitComparison(Path folder) throws IOException {
    this.folder = folder;
    Path rowsFile = folder.resolve(KitFiles.ROWS);
    JsonNode rows =
        KitFiles.read(
            rowsFile,
            "Make a kit with '"
                + Mentions.command("probe")
                + " "
                + Options.CONFIG
                + " FILE "
                + Options.OUTPUT
                + " KIT'.");
    String record = "Run 'python " + folder.resolve(KitFiles.SCRIPT) + "' where pyfg is installed.";
    recording = KitFiles.read(folder.resolve(KitFiles.RECORDING), record);
    if (!recording.path("rows_sha256").asText().equals(Digest.of(Files.readAllBytes(rowsFile)))) {
      throw new FgException("The recording in " + folder + " is of other rows. " + record);
    }
    String hash = recording.path("hash").asText();
    if (!hash.equals(rows.path("hash").asText())) {
      warnings.add(
          "pyfg ran with the "
              + hash
              + " hash, and so does this comparison. Pass "
              + Options.HASH.with(hash)
              + " to your runs.");
    }
    options =
        FgOptions.defaults()
            .withHash(hash.equals("farm") ? FgOptions.Hash.FARM : FgOptions.Hash.STD);
    for (JsonNode feature : rows.path("features")) {
      compare(feature);
    }
    Files.deleteIfExists(casesFile());
    if (!cases.isEmpty()) {
      Files.write(casesFile(), cases);
    }
  }

  /** A line for each feature that differs. */
  public List<String> differences() {
    return differences;
  }

  /** A line for each feature of which pyfg refused rows. */
  public List<String> refusals() {
    return refusals;
  }

  /**
   * Returns a row with the verdict and the description of each assumption that the config rests on.
   */
  public List<List<String>> verdicts() {
    return verdicts.table();
  }

  public List<String> warnings() {
    return warnings;
  }

  public Path casesFile() {
    return folder.resolve(KitFiles.DIFFERENCES);
  }

  public String summary() {
    return String.format(
        "Compared %s with %s, %s hash. pyfg refused %s.",
        Numbers.count(comparedRows, "row"),
        pyfg(),
        Messages.name(options.hash()),
        Numbers.count(refusedRows, "more row"));
  }

  private void compare(JsonNode feature) throws JsonProcessingException {
    String name = feature.path("name").asText();
    LocalFiles files = new LocalFiles(folder.resolve(KitFiles.CONFIG));
    Graph graph =
        FgHandler.draft(feature.path("config").toString(), files, options).checked().graph();
    FeatureComparison comparison = new FeatureComparison(graph, name, verdicts);
    for (int i = 0; i < feature.path("batches").size(); i++) {
      comparison.add(feature.path("batches").get(i), recording.path("features").path(name).path(i));
    }
    comparison.judge();
    comparedRows += comparison.comparedRows();
    refusedRows += comparison.refusals().size();
    String shown = Messages.visible(name);
    if (comparison.comparedRows() == 0) {
      warnings.add(
          Messages.about(name)
              + (comparison.isRandom()
                  ? "rnd() cannot be compared."
                  : "no row of it could be compared."));
    }
    if (!comparison.refusals().isEmpty()) {
      refusals.add(
          shown
              + ": "
              + Numbers.count(comparison.refusals().size(), "row")
              + ", such as "
              + comparison.refusals().get(0));
    }
    List<FeatureComparison.Row> rows = comparison.differences();
    if (!rows.isEmpty()) {
      differences.add(
          shown
              + " differs in "
              + rows.size()
              + " of "
              + Numbers.count(comparison.comparedRows(), "row")
              + ", such as "
              + comparison.describe(rows.get(0)));
    }
    for (FeatureComparison.Row row : rows) {
      cases.add(conformanceCase(name, feature.path("config"), row));
    }
  }

  private String conformanceCase(String name, JsonNode config, FeatureComparison.Row row)
      throws JsonProcessingException {
    ObjectNode node =
        KitFiles.JSON.createObjectNode().put("id", "probe-" + name + "-" + cases.size());
    node.set("config", config);
    node.put("hash", Messages.name(options.hash())).put("bucketize_only", false);
    ObjectNode schema = node.putObject("schema");
    row.schema.forEach(column -> schema.put(column.name(), column.sqlType()));
    node.putArray("rows").addPOJO(row.inputs);
    node.putObject("expected").putArray(name).addPOJO(row.theirs);
    node.put("source", "featuregen probe, recorded from " + pyfg()).put("exact", true);
    return KitFiles.JSON.writeValueAsString(node);
  }

  private String pyfg() {
    return "pyfg " + Messages.visible(recording.path("pyfg_version").asText());
  }
}
