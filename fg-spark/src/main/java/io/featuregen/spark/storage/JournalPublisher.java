package io.featuregen.spark.storage;

import static java.util.Collections.singletonList;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves files one by one, on a store that renames by copying. A journal in the folder lists the new
 * files first, so that any later run can finish the moves. Each step can be repeated, and the old
 * files are deleted last.
 */
final class JournalPublisher implements Publisher {
  private static final Logger LOG = LoggerFactory.getLogger(JournalPublisher.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int VERSION = 1;
  private static final int PARALLEL_COPIES = 8;

  private final FileSystem system;
  private final Path target;
  private final Path journal;

  JournalPublisher(FileSystem system, Path target) {
    this.system = system;
    this.target = target;
    this.journal = new Path(target, StagedFolder.JOURNAL);
  }

  boolean isPending() throws IOException {
    return system.exists(journal);
  }

  @Override
  public void recover() throws IOException {
    if (!isPending()) {
      return;
    }
    JsonNode root;
    try (InputStream input = system.open(journal)) {
      root = JSON.readTree(input);
    } catch (JsonProcessingException e) {
      root = JSON.missingNode();
    }
    if (root.path("version").asInt() > VERSION) {
      throw new FgException(
          Storage.show(journal) + " was left by a newer featuregen, which must finish its work.");
    }
    if (root.has("files")) {
      LOG.warn("Finishing the publishing of an earlier run in {}", Storage.show(target));
      apply(root.path("files"));
    } else {
      // It was never written in full, so nothing has been moved.
      Storage.delete(system, journal);
    }
  }

  @Override
  public void publish(Map<String, Path> files, Path work) throws IOException {
    ObjectNode root = JSON.createObjectNode().put("version", VERSION);
    ArrayNode list = root.putArray("files");
    for (Map.Entry<String, Path> file : files.entrySet()) {
      list.addObject()
          .put("name", file.getKey())
          .put("staged", target.getParent().toUri().relativize(file.getValue().toUri()).getPath())
          .put("bytes", system.getFileStatus(file.getValue()).getLen());
    }
    try (OutputStream output = system.create(journal)) {
      output.write(JSON.writeValueAsBytes(root));
    }
    try {
      apply(list);
    } catch (IOException e) {
      throw new FgException(
          "Cannot publish "
              + Storage.show(target)
              + ": "
              + e.getMessage()
              + ". The new files are all kept, and the next run on this target first finishes"
              + " moving them.",
          e);
    }
  }

  private void apply(JsonNode files) throws IOException {
    Set<Path> wanted = new HashSet<>(singletonList(journal));
    List<Callable<Boolean>> moves = new ArrayList<>();
    for (JsonNode file : files) {
      Path staged = Storage.sibling(target, file.path("staged").asText());
      Path destination = Storage.child(target, file.path("name").asText());
      wanted.add(destination);
      if (!holds(staged, file)) {
        requireMoved(destination, file);
      } else {
        moves.add(() -> move(staged, destination));
      }
    }
    Path success = new Path(target, StagedFolder.SUCCESS);
    Storage.delete(system, success);
    runAll(moves);
    deleteAllBut(wanted, target);
    system.create(success).close();
    Storage.delete(system, journal);
  }

  private boolean holds(Path path, JsonNode file) throws IOException {
    return system.exists(path)
        && system.getFileStatus(path).getLen() == file.path("bytes").asLong();
  }

  private void requireMoved(Path destination, JsonNode file) throws IOException {
    if (!holds(destination, file)) {
      throw new FgException(
          "An earlier run did not finish publishing "
              + Storage.show(target)
              + ", and its file "
              + Messages.quote(destination.getName())
              + " is gone. Delete "
              + Storage.show(journal)
              + ", and run again with --overwrite.");
    }
  }

  /** While the source is there, whatever lies at the destination may be half a copy. */
  private boolean move(Path staged, Path destination) throws IOException {
    if (system.exists(staged)) {
      Storage.delete(system, destination);
      system.mkdirs(destination.getParent());
      Storage.rename(system, staged, destination);
    }
    return true;
  }

  private void deleteAllBut(Set<Path> wanted, Path folder) throws IOException {
    for (FileStatus entry : Storage.list(system, folder)) {
      Path path = Storage.child(folder, entry.getPath().getName());
      if (entry.isDirectory() && wanted.stream().anyMatch(file -> Storage.contains(path, file))) {
        deleteAllBut(wanted, path);
      } else if (!wanted.contains(path)) {
        Storage.delete(system, path);
      }
    }
  }

  private static void runAll(List<Callable<Boolean>> moves) throws IOException {
    ExecutorService threads = Executors.newFixedThreadPool(PARALLEL_COPIES);
    try {
      for (Future<Boolean> move : threads.invokeAll(moves)) {
        move.get();
      }
    } catch (ExecutionException e) {
      throw new IOException(e.getCause() == null ? "" : e.getCause().getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      threads.shutdownNow();
    }
  }
}
