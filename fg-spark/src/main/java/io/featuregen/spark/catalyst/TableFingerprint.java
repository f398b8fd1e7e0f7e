package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.storage.Fingerprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.sources.BaseRelation;
import org.slf4j.LoggerFactory;

/** The fingerprint of one scan in an optimized plan, from the files that the scan has chosen. */
final class TableFingerprint {
  private static final String DELTA_FILES =
      "org.apache.spark.sql.delta.stats.PreparedDeltaFileIndex";
  private static final String ICEBERG_SCAN = "org.apache.iceberg.spark.source.SparkBatchQueryScan";

  private TableFingerprint() {}

  static Fingerprint of(LogicalPlan leaf) {
    BaseRelation relation =
        leaf instanceof LogicalRelation ? ((LogicalRelation) leaf).relation() : null;
    if (relation instanceof PrunedRelation) {
      return ((PrunedRelation) relation).fingerprint();
    }
    try {
      if (relation instanceof HadoopFsRelation) {
        return ofFiles(leaf, (HadoopFsRelation) relation);
      }
      return leaf instanceof DataSourceV2ScanRelation
              && ((DataSourceV2ScanRelation) leaf).scan().getClass().getName().equals(ICEBERG_SCAN)
          ? ofIceberg(((DataSourceV2ScanRelation) leaf).scan())
          : unknown(leaf);
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(TableFingerprint.class)
          .info("This version of the table format does not tell its files", e);
      return unknown(leaf);
    }
  }

  private static Fingerprint ofFiles(LogicalPlan leaf, HadoopFsRelation relation)
      throws ReflectiveOperationException {
    Stream<String> files;
    if (relation.location().getClass().getName().equals(DELTA_FILES)) {
      // The text of Delta's entry for a file includes its deletion vector.
      files =
          Reflection.elements(
                  Object.class,
                  Reflection.callHidden(
                      Reflection.callHidden(relation.location(), "preparedScan"), "files"))
              .stream()
              .map(String::valueOf);
    } else if (ScannedFiles.isPlain(relation)) {
      files = ScannedFiles.of(leaf).get().stamps().stream();
    } else {
      return unknown(leaf);
    }
    Stream<String> options =
        Reflection.elements(Object.class, relation.options()).stream().map(String::valueOf);
    return Fingerprint.of(
        Stream.of(
                Stream.of(relation.fileFormat().getClass().getName(), relation.dataSchema().json()),
                options.sorted(),
                files.sorted())
            .flatMap(facts -> facts)
            .collect(toList()));
  }

  /**
   * Fingerprints an Iceberg scan. Iceberg never changes a file, so the paths of its data files and
   * delete files identify their content.
   */
  private static Fingerprint ofIceberg(Scan scan) throws ReflectiveOperationException {
    List<String> facts = new ArrayList<>();
    for (Object task : (List<?>) Reflection.callHidden(scan, "tasks")) {
      StringJoiner paths =
          new StringJoiner(" ").add(icebergPath(Reflection.callHidden(task, "file")));
      for (Object deletes : (List<?>) Reflection.callHidden(task, "deletes")) {
        paths.add(icebergPath(deletes));
      }
      facts.add(paths.toString());
    }
    Collections.sort(facts);
    facts.add(Reflection.callHidden(scan, "expectedSchema").toString());
    facts.add(Reflection.callHidden(scan, "filterExpressions").toString());
    return Fingerprint.of(facts);
  }

  private static String icebergPath(Object file) throws ReflectiveOperationException {
    return Reflection.callHidden(file, "path").toString();
  }

  private static Fingerprint unknown(LogicalPlan leaf) {
    if (leaf instanceof HiveTableRelation) {
      return Fingerprint.unknown(
          "Hive's own reader lists the files of "
              + ((HiveTableRelation) leaf).tableMeta().qualifiedName()
              + ", and does not tell which");
    }
    return Fingerprint.unknown(
        "it reads "
            + (leaf instanceof DataSourceV2ScanRelation
                ? ((DataSourceV2ScanRelation) leaf).name()
                : "a " + leaf.nodeName())
            + ", whose files are not known");
  }
}
