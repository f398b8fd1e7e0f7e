package io.featuregen.spark.connector.files;

import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.text.Encodings;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** The log in which a Spark stream lists the files that it has committed. */
final class StreamLog {
  private StreamLog() {}

  /**
   * Returns the names of the files that a stream's log lists as committed. Each name contains a
   * random id, so the rest of the path is not needed.
   */
  static Set<String> committedNames(Path log, Configuration conf) throws IOException {
    Set<String> names = new HashSet<>();
    ObjectMapper mapper = new ObjectMapper();
    List<FileStatus> batches = new ArrayList<>(Storage.visible(Storage.of(log, conf), log));
    batches.removeIf(batch -> !batch.getPath().getName().matches("\\d+(\\.compact)?"));
    batches.sort(
        Comparator.comparingLong(
            batch -> -Long.parseLong(batch.getPath().getName().replace(".compact", ""))));
    for (FileStatus batch : batches) {
      for (String line :
          Encodings.lines(Storage.read(batch.getPath(), conf)).skip(1).collect(toList())) {
        names.add(new Path(URI.create(mapper.readTree(line).path("path").asText())).getName());
      }
      if (batch.getPath().getName().endsWith(".compact")) {
        break;
      }
    }
    return names;
  }
}
