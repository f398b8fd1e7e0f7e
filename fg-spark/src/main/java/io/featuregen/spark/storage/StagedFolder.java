package io.featuregen.spark.storage;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder whose new files are written to a work folder beside it, and then published together. A
 * run claims the folder when it starts, and so withdraws the claims of earlier runs. A run
 * publishes only if it still has its claim. Claiming and publishing both happen under a {@link
 * FolderLock}.
 */
public final class StagedFolder implements Closeable {
  /**
   * The name of the journal file, which a folder holds while its publishing is under way or after
   * it was interrupted.
   */
  static final String JOURNAL = "_fg_publishing";

  public static final String SUCCESS = "_SUCCESS";

  private static final Logger LOG = LoggerFactory.getLogger(StagedFolder.class);

  /** The schemes that are known to rename a folder atomically. */
  private static final List<String> ATOMIC =
      asList("file", "hdfs", "viewfs", "webhdfs", "swebhdfs");

  /**
   * How long a run that is ready to publish waits for the lock, which another run may hold briefly
   * to look at the folder.
   */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /** Refuses a folder that may not be replaced. */
  public interface Check {
    void run() throws IOException;
  }

  private final FileSystem system;
  private final Path target;
  private final String runId = UUID.randomUUID().toString();
  private final String workPrefix;
  private final Path work;
  private final RenamePublisher swap;
  private final JournalPublisher journal;
  private final boolean renamesAtomically;
  private final Map<String, Path> files = new LinkedHashMap<>();
  private boolean claimed;

  /** Whether a journal may name the staged files, which the next run then needs. */
  private boolean inJournal;

  public StagedFolder(Path target, Configuration conf, OptionValues options) throws IOException {
    if (target.isRoot()) {
      throw new FgException(
          "Cannot write to " + Storage.show(target) + ": it is the root of its file system.");
    }
    this.system = Storage.of(target, conf);
    this.target = target;
    workPrefix = "." + target.getName() + ".fg-new-";
    work = Storage.sibling(target, workPrefix + runId);
    swap = new RenamePublisher(system, target);
    journal = new JournalPublisher(system, target);
    renamesAtomically =
        ATOMIC.contains(target.toUri().getScheme()) && !options.get(Options.OBJECT_STORE);
  }

  public Path target() {
    return target;
  }

  public boolean isPublished() throws IOException {
    return system.exists(new Path(target, SUCCESS));
  }

  /** Returns the random id that distinguishes this run's files from those of other runs. */
  public String runId() {
    return runId;
  }

  /**
   * Returns the folder in which files wait to be published. Files that are not passed to {@link
   * #add} are thrown away.
   */
  public Path staging() {
    return new Path(work, "staging");
  }

  /** The name and size of each file that readers see in the folder. */
  public List<String> contents() throws IOException {
    return Storage.visible(system, target).stream()
        .map(file -> stamp(file.getPath().getName(), file))
        .sorted()
        .collect(toList());
  }

  /** What {@link #contents} will be, once the files that were added are published. */
  public List<String> stagedContents() throws IOException {
    return stagedFiles().entrySet().stream()
        .filter(file -> !Storage.isHidden(file.getKey()))
        .map(file -> stamp(file.getKey(), file.getValue()))
        .sorted()
        .collect(toList());
  }

  /**
   * Restores the folder to either its complete old content or its complete new content, if an
   * earlier run died while publishing. Returns whether an unfinished publishing was found.
   */
  public boolean recover() throws IOException {
    boolean unfinished = journal.isUnfinished() || swap.isUnfinished();
    if (unfinished) {
      try (FolderLock lock = FolderLock.acquire(system, target, Duration.ZERO)) {
        recover(lock);
      }
    }
    return unfinished;
  }

  /**
   * Claims the folder for this run, and clears what earlier runs left, provided that the folder
   * passes {@code check}.
   */
  public void claim(Check check) throws IOException {
    try (FolderLock lock = FolderLock.acquire(system, target, Duration.ZERO)) {
      recover(lock);
      check.run();
      clearLeftovers(lock);
      claimed = true;
      system.create(claimOf(work)).close();
    }
  }

  /** Clears what earlier runs left, for a run that keeps the folder as it is. */
  public void clearLeftovers() throws IOException {
    if (Storage.list(system, target.getParent()).stream()
        .map(entry -> entry.getPath().getName())
        .anyMatch(
            name ->
                name.startsWith(workPrefix)
                    || name.startsWith(FolderLock.prefix(target))
                    || name.equals(swap.old().getName()))) {
      try (FolderLock lock = FolderLock.acquire(system, target, Duration.ZERO)) {
        recover(lock);
        clearLeftovers(lock);
      }
    }
  }

  /** Throws if a later run has withdrawn this run's claim on the folder. */
  public void requireClaim() throws IOException {
    if (!system.exists(claimOf(work))) {
      throw new FgException(
          "Another run has started to write "
              + Storage.show(target)
              + ", so this one publishes nothing.");
    }
  }

  /** Adds a staged file to the new content, under a path within the folder. */
  public void add(String name, Path staged) {
    files.put(name, staged);
  }

  public void add(String name, byte[] content) throws IOException {
    Path staged = Storage.child(staging(), name);
    try (OutputStream output = system.create(staged)) {
      output.write(content);
    }
    add(name, staged);
  }

  public void publish() throws IOException {
    try (FolderLock lock = FolderLock.acquire(system, target, PATIENCE)) {
      requireClaim();
      Map<String, FileStatus> staged = stagedFiles();
      LOG.info(
          "Publishing {} files in {}, {}",
          files.size(),
          Storage.show(target),
          renamesAtomically ? "by a rename" : "one by one");
      inJournal = !renamesAtomically;
      (renamesAtomically ? swap : journal).publish(staged, work, lock);
      inJournal = false;
    } catch (IOException | RuntimeException e) {
      putBackOldContent(e);
      throw e;
    }
  }

  /**
   * Deletes the staged files, unless the journal needs them. The next run clears whatever is left.
   */
  @Override
  public void close() {
    try {
      if (claimed && !(inJournal && journal.isUnfinished())) {
        system.delete(work, true);
      }
    } catch (IOException e) {
      LOG.warn("Cannot clear {}", Storage.show(work), e);
    }
  }

  private void recover(FolderLock lock) throws IOException {
    journal.recover(lock);
    swap.recover(lock);
  }

  private void putBackOldContent(Exception failure) {
    try {
      if (swap.isUnfinished()) {
        recover();
      }
    } catch (IOException | FgException e) {
      failure.addSuppressed(e);
    }
  }

  private void clearLeftovers(FolderLock lock) throws IOException {
    if (renamesAtomically) {
      swap.discardOld(work, lock);
    } else {
      Storage.delete(system, swap.old());
    }
    for (FileStatus leftover : Storage.list(system, target.getParent())) {
      if (leftover.getPath().getName().startsWith(workPrefix)) {
        lock.requireHeld();
        Storage.delete(system, claimOf(leftover.getPath()));
        // The delete may fail while the other run's tasks still write. That run then clears the
        // rest itself.
        system.delete(leftover.getPath(), true);
      }
    }
  }

  /** Finds the added files with one listing of each staging folder. */
  private Map<String, FileStatus> stagedFiles() throws IOException {
    Map<Path, FileStatus> listed = new HashMap<>();
    for (Path folder : files.values().stream().map(Path::getParent).collect(toSet())) {
      Storage.list(system, folder)
          .forEach(file -> listed.put(Storage.child(folder, file.getPath().getName()), file));
    }
    Map<String, FileStatus> staged = new LinkedHashMap<>();
    for (Map.Entry<String, Path> file : files.entrySet()) {
      FileStatus status = listed.get(file.getValue());
      if (status == null) {
        throw new FgException(
            "Cannot publish "
                + Storage.show(target)
                + ": the file "
                + Storage.show(file.getValue())
                + " that a task wrote is not there. The target must be a file system that all"
                + " executors share with the driver.");
      }
      status.setPath(file.getValue());
      staged.put(file.getKey(), status);
    }
    return staged;
  }

  private static String stamp(String name, FileStatus file) {
    return name + " " + file.getLen();
  }

  private static Path claimOf(Path workFolder) {
    return new Path(workFolder, "claim");
  }
}
