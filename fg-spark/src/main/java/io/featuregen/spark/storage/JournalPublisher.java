package io.featuregen.spark.storage;

import static java.util.Collections.singletonList;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.option.Options;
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
 * Publishes by moving files one by one, on a store that renames by copying. First a journal in the
 * folder lists the new files, so that any later run can finish the moves. Each step can be
 * repeated, and the old files are deleted last.
 */
final class JournalPublisher implements Publisher {
  private static final Logger LOG = LoggerFactory.getLogger(JournalPublisher.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int VERSION = 1;
  private static final int PARALLEL_CALLS = 8;

  private final FileSystem system;
  private final Path target;
  private final Path journal;

  JournalPublisher(FileSystem system, Path target) {
    this.system = system;
    this.target = target;
    this.journal = new Path(target, StagedFolder.JOURNAL);
  }

  @Override
  public boolean isUnfinished() throws IOException {
    return system.exists(journal);
  }

  @Override
  public void recover(FolderLock lock) throws IOException {
    if (!isUnfinished()) {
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
    if (root.has("files") && !isAbandoned(root.path("files"))) {
      LOG.warn("Finishing the publishing of an earlier run in {}", Storage.show(target));
      apply(root.path("files"), lock);
    } else {
      // Nothing has been moved, so the old content is whole.
      lock.requireHeld();
      Storage.delete(system, journal);
    }
  }

  @Override
  public void publish(Map<String, FileStatus> files, Path work, FolderLock lock)
      throws IOException {
    ObjectNode root = JSON.createObjectNode().put("version", VERSION);
    ArrayNode list = root.putArray("files");
    for (Map.Entry<String, FileStatus> file : files.entrySet()) {
      list.addObject()
          .put("name", file.getKey())
          .put(
              "staged",
              target.getParent().toUri().relativize(file.getValue().getPath().toUri()).getPath())
          .put("bytes", file.getValue().getLen());
    }
    lock.requireHeld();
    try (OutputStream output = system.create(journal)) {
      output.write(JSON.writeValueAsBytes(root));
    }
    try {
      apply(list, lock);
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

  private void apply(JsonNode files, FolderLock lock) throws IOException {
    Set<Path> wanted = new HashSet<>(singletonList(journal));
    files.forEach(file -> wanted.add(destination(file)));
    forEachInParallel(files, this::requireWhole);
    Path success = new Path(target, StagedFolder.SUCCESS);
    delete(success, lock);
    forEachInParallel(files, file -> move(file, lock));
    forEachInParallel(allBut(wanted, target), path -> delete(path, lock));
    lock.requireHeld();
    system.create(success).close();
    delete(journal, lock);
  }

  /**
   * Whether the journal of these files was written too late: another run had already taken over the
   * folder, and deleted the staged files.
   */
  private boolean isAbandoned(JsonNode files) throws IOException {
    boolean abandoned = system.exists(new Path(target, StagedFolder.SUCCESS));
    for (int i = 0; abandoned && i < files.size(); i++) {
      abandoned = !system.exists(staged(files.get(i)));
    }
    return abandoned;
  }

  private Path staged(JsonNode file) {
    return Storage.sibling(target, file.path("staged").asText());
  }

  private Path destination(JsonNode file) {
    return Storage.child(target, file.path("name").asText());
  }

  private boolean holds(Path path, JsonNode file) throws IOException {
    return Storage.status(system, path)
        .filter(found -> found.getLen() == file.path("bytes").asLong())
        .isPresent();
  }

  private void requireWhole(JsonNode file) throws IOException {
    Path destination = destination(file);
    if (!holds(staged(file), file) && !holds(destination, file)) {
      throw new FgException(
          "An earlier run did not finish publishing "
              + Storage.show(target)
              + ", and its file "
              + Messages.quote(destination.getName())
              + " is gone. Delete "
              + Storage.show(journal)
              + ", and run again with "
              + Options.OVERWRITE
              + ".");
    }
  }

  /**
   * Moves a staged file to its destination, unless it has been moved already. While the staged file
   * exists, the destination may be a partial copy, so it is deleted first.
   */
  private void move(JsonNode file, FolderLock lock) throws IOException {
    if (holds(staged(file), file)) {
      Path destination = destination(file);
      delete(destination, lock);
      system.mkdirs(destination.getParent());
      Storage.rename(system, staged(file), destination);
    }
  }

  private void delete(Path path, FolderLock lock) throws IOException {
    lock.requireHeld();
    Storage.delete(system, path);
  }

  private List<Path> allBut(Set<Path> wanted, Path folder) throws IOException {
    List<Path> others = new ArrayList<>();
    for (FileStatus entry : Storage.list(system, folder)) {
      Path path = Storage.child(folder, entry.getPath().getName());
      if (entry.isDirectory() && wanted.stream().anyMatch(file -> Storage.contains(path, file))) {
        others.addAll(allBut(wanted, path));
      } else if (!wanted.contains(path)) {
        others.add(path);
      }
    }
    return others;
  }

  private interface Step<T> {
    void apply(T item) throws IOException;
  }

  private static <T> void forEachInParallel(Iterable<T> items, Step<T> step) throws IOException {
    List<Callable<T>> calls = new ArrayList<>();
    items.forEach(
        item ->
            calls.add(
                () -> {
                  step.apply(item);
                  return item;
                }));
    ExecutorService threads = Executors.newFixedThreadPool(PARALLEL_CALLS);
    try {
      for (Future<T> call : threads.invokeAll(calls)) {
        call.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof FgException) {
        throw (FgException) e.getCause();
      }
      throw new IOException(e.getCause() == null ? "" : e.getCause().getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      threads.shutdownNow();
    }
  }
}
