package io.featuregen.spark.storage;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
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
 * A folder whose new files are written to a staging folder beside it, and then published together.
 */
public final class StagedFolder implements Closeable {
  /** In a folder whose publishing is under way or was interrupted. */
  public static final String JOURNAL = "_fg_publishing";

  static final String SUCCESS = "_SUCCESS";

  private static final Logger LOG = LoggerFactory.getLogger(StagedFolder.class);

  /** The schemes that are known to rename a folder atomically. */
  private static final List<String> ATOMIC =
      asList("file", "hdfs", "viewfs", "webhdfs", "swebhdfs");

  private final FileSystem system;
  private final Path target;
  private final String runId = UUID.randomUUID().toString();
  private final String workPrefix;
  private final Path work;
  private final RenamePublisher swap;
  private final JournalPublisher journal;
  private final boolean renamesAtomically;
  private final Map<String, Path> files = new LinkedHashMap<>();
  private boolean begun;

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

  /** Tells this run's files from those of any other. */
  public String runId() {
    return runId;
  }

  /** Where files wait to be published. Those that are not added are thrown away. */
  public Path staging() {
    return new Path(work, "staging");
  }

  /**
   * Brings back one whole content, if an earlier run died while it published. Returns whether there
   * was a journal.
   */
  public boolean recover() throws IOException {
    boolean pending = journal.isPending();
    journal.recover();
    swap.recover();
    return pending;
  }

  /** Clears what earlier runs left, and claims the folder for this one. */
  public void begin() throws IOException {
    recover();
    for (FileStatus leftover : Storage.list(system, target.getParent())) {
      if (leftover.getPath().getName().startsWith(workPrefix)) {
        system.delete(claim(leftover.getPath()), false);
        // A run that has passed its claim may have begun to publish since.
        journal.recover();
        system.delete(leftover.getPath(), true);
      }
    }
    begun = true;
    system.create(claim(work)).close();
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
    if (!system.exists(claim(work))) {
      throw new FgException(
          "Another run has started to write "
              + Storage.show(target)
              + ", so this one publishes nothing.");
    }
    LOG.info(
        "Publishing {} files in {}, {}",
        files.size(),
        Storage.show(target),
        renamesAtomically ? "by a rename" : "one by one");
    (renamesAtomically ? swap : journal).publish(files, work);
    if (!renamesAtomically) {
      system.delete(swap.old(), true);
    }
  }

  /**
   * Throws the staged files away, unless the journal needs them. What stays is cleared by the next
   * run.
   */
  @Override
  public void close() {
    try {
      if (begun && !journal.isPending()) {
        system.delete(work, true);
      }
    } catch (IOException e) {
      LOG.warn("Cannot clear {}", Storage.show(work), e);
    }
  }

  private static Path claim(Path workFolder) {
    return new Path(workFolder, "claim");
  }
}
