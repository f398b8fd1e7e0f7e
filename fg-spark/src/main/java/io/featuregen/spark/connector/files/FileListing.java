package io.featuregen.spark.connector.files;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.connector.MissingPartitionException;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.PartitionFolder;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.storage.TableLog;
import io.featuregen.spark.storage.UnfinishedOutputs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Lists the files of an input path or glob that lie in the job's partition. The files are listed
 * once, and the job reads exactly that list.
 */
final class FileListing {
  private final JobScope scope;
  private final PartitionSpec partition;
  private final Path root;
  private final FileSystem system;
  private final ActiveWriters writers;
  private final List<DataFile> files = new ArrayList<>();
  private final List<String> stamps = new ArrayList<>();
  private final SourceLocations locations = new SourceLocations();

  /** The keys of all {@code k=v} folders that the listing has met, each in its first spelling. */
  private final Set<String> keys = new LinkedHashSet<>();

  /** For each file or folder that was visited, the keys of the {@code k=v} folders on its path. */
  private final Set<Set<String>> reached = new HashSet<>();

  FileListing(JobScope scope, String location) throws IOException {
    this.scope = scope;
    partition = scope.options().partition();
    root = Storage.resolve(location, scope.hadoopConf());
    system = Storage.of(root, scope.hadoopConf());
    writers = new ActiveWriters(system);
    if (system.exists(root)) {
      listPlain(system.getFileStatus(root));
    } else {
      listGlob();
    }
    List<String> selecting =
        keys.stream().filter(key -> partition.valueOf(key) != null).collect(toList());
    if (!selecting.isEmpty()) {
      requireKeys(selecting, Options.PARTITION + " cannot tell whether they belong");
    }
    scope.warnSome(writers.warnings(), "each names a folder of the input that may be incomplete");
    if (reached.stream().noneMatch(above -> above.containsAll(selecting))) {
      throw new MissingPartitionException(
          "The input " + this + " has no partition " + partition + ".");
    }
  }

  List<DataFile> files() {
    return files;
  }

  List<String> keys() {
    return new ArrayList<>(keys);
  }

  /** Returns a digest of each listed file's path, size and modification time. */
  Fingerprint fingerprint() {
    return Fingerprint.of(stamps);
  }

  SourceLocations locations() {
    return locations;
  }

  /**
   * Fails if, for any of the needed keys, some file lies in no {@code k=v} folder of that key.
   * {@code consequence} tells the user why that matters.
   */
  void requireKeys(List<String> needed, String consequence) {
    for (String key : needed) {
      List<DataFile> outside =
          files.stream().filter(file -> !file.partition().containsKey(key)).collect(toList());
      if (!outside.isEmpty()) {
        throw new FgException(
            "The input has "
                + Numbers.count(outside.size(), "file")
                + " in no folder "
                + key
                + "=..., so "
                + consequence
                + ": "
                + outside.stream().limit(3).map(DataFile::toString).collect(joining(", "))
                + (outside.size() > 3 ? ", ..." : "")
                + ". Move them, or leave them out with a glob.");
      }
    }
  }

  @Override
  public String toString() {
    return Storage.show(root);
  }

  private void listPlain(FileStatus status) throws IOException {
    warnOfOtherPartition(root);
    locations.addPath(root);
    visit(status, emptyMap(), status.isDirectory() ? committedAbove(root) : name -> true);
  }

  /**
   * Lists the files that a glob matches. The {@code k=v} folders that its patterns match give
   * partition values, as do those within a plain input folder.
   */
  private void listGlob() throws IOException {
    Path base = root;
    for (Path path = root; !path.isRoot(); path = path.getParent()) {
      base = path.getName().matches("(?s).*[*?\\[{].*") ? path.getParent() : base;
    }
    refuseSetAside(base);
    List<FileStatus> visible = new ArrayList<>();
    for (FileStatus match : glob(root)) {
      if (!isHiddenBelow(base, match.getPath())) {
        visible.add(match);
      }
    }
    if (visible.isEmpty()) {
      throw new FgException("The input " + this + " does not exist.");
    }
    warnOfOtherPartition(base);
    Map<Path, Predicate<String>> committed = new HashMap<>();
    for (FileStatus match : visible) {
      Path parent = match.getPath().getParent();
      Map<String, @Nullable String> values =
          valuesBetween(base, match.isDirectory() ? match.getPath() : parent);
      if (values != null) {
        if (!committed.containsKey(parent)) {
          UnfinishedOutputs.refuseIfMixed(system, parent);
          if (!match.isDirectory()) {
            writers.inspect(parent, Storage.list(system, parent));
          }
          committed.put(parent, committedAbove(parent));
        }
        locations.addPath(match.getPath());
        visit(match, values, requireNonNull(committed.get(parent)));
      }
    }
  }

  /**
   * Fails if the glob misses a folder only because a run has set that folder aside while
   * publishing.
   */
  private void refuseSetAside(Path base) throws IOException {
    for (Path pattern = root;
        !pattern.isRoot() && pattern.depth() >= base.depth();
        pattern = pattern.getParent()) {
      for (FileStatus old :
          glob(Storage.sibling(pattern, UnfinishedOutputs.setAsideName(pattern.getName())))) {
        Optional<Path> folder = UnfinishedOutputs.setAsideFrom(old.getPath());
        if (folder.isPresent() && valuesBetween(base, folder.get()) != null) {
          UnfinishedOutputs.refuseIfSetAside(system, folder.get());
        }
      }
    }
  }

  private List<FileStatus> glob(Path pattern) throws IOException {
    FileStatus[] matches = system.globStatus(pattern);
    return matches == null ? emptyList() : asList(matches);
  }

  /**
   * Returns whether a glob's match has a hidden name on its path below {@code base}. A name is not
   * hidden if its pattern also starts with a dot or an underscore, since that pattern asks for it.
   */
  private boolean isHiddenBelow(Path base, Path match) {
    Path pattern = root;
    for (Path path = match;
        path.depth() > base.depth();
        path = path.getParent(), pattern = pattern.isRoot() ? pattern : pattern.getParent()) {
      if (Storage.isHidden(path.getName()) && !Storage.isHidden(pattern.getName())) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the partition values of the {@code k=v} folders below {@code base}, down to {@code
   * folder}. Returns null if one of those folders lies outside the job's partition.
   */
  private @Nullable Map<String, @Nullable String> valuesBetween(Path base, Path folder) {
    if (folder.depth() <= base.depth()) {
      return emptyMap();
    }
    Map<String, @Nullable String> above = valuesBetween(base, folder.getParent());
    return above == null ? null : enter(above, folder);
  }

  private @Nullable Map<String, @Nullable String> enter(
      Map<String, @Nullable String> above, Path folder) {
    PartitionFolder named = PartitionFolder.parse(folder.getName()).orElse(null);
    if (named == null) {
      return above;
    }
    String key = ColumnNames.matches(named.key, keys).stream().findFirst().orElse(named.key);
    keys.add(key);
    Map<String, @Nullable String> values = new LinkedHashMap<>(above);
    values.put(key, named.value);
    return named.contradicts(partition) ? null : values;
  }

  private void visit(
      FileStatus status, Map<String, @Nullable String> values, Predicate<String> committedAbove)
      throws IOException {
    reached.add(values.keySet());
    if (!status.isDirectory()) {
      if (status.getLen() > 0 && committedAbove.test(status.getPath().getName())) {
        files.add(new DataFile(status.getPath(), status.getLen(), values));
        stamps.add(Storage.stamp(status.getPath(), status.getLen(), status.getModificationTime()));
      }
      return;
    }
    locations.addPath(status.getPath());
    List<FileStatus> entries = Storage.list(system, status.getPath());
    Predicate<String> committed = committedAbove;
    UnfinishedOutputs.refuseAmong(
        status.getPath(), entries, folder -> enter(values, folder) != null);
    if (entries.isEmpty()) {
      UnfinishedOutputs.refuseIfSetAside(system, status.getPath());
    }
    writers.inspect(status.getPath(), entries);
    for (FileStatus entry : entries) {
      if (entry.isDirectory() && TableLog.at(system, entry.getPath()).isPresent()) {
        committed = committedIn(entry.getPath());
      }
    }
    for (FileStatus entry : entries) {
      Map<String, @Nullable String> below =
          Storage.isHidden(entry.getPath().getName())
              ? null
              : entry.isDirectory() ? enter(values, entry.getPath()) : values;
      if (below != null) {
        visit(entry, below, committed);
      }
    }
  }

  private Predicate<String> committedAbove(Path folder) throws IOException {
    Optional<Path> log = TableLog.findAbove(system, folder);
    return log.isPresent() ? committedIn(log.get()) : name -> true;
  }

  private Predicate<String> committedIn(Path log) throws IOException {
    TableLog kind = TableLog.at(system, log).get();
    if (kind != TableLog.STREAM) {
      throw new FgException(
          kind.describe(log)
              + ". Its files also hold rows that were deleted or replaced. Read it through Spark's"
              + " catalog, as table:db.name, with the format's jar and settings.");
    }
    return StreamLog.committedNames(log, scope.hadoopConf())::contains;
  }

  private void warnOfOtherPartition(Path start) {
    for (Path folder = start; !folder.isRoot(); folder = folder.getParent()) {
      if (PartitionFolder.parse(folder.getName())
          .filter(named -> named.contradicts(partition))
          .isPresent()) {
        scope.warn(
            "the input lies in "
                + folder.getName()
                + ", but "
                + Options.PARTITION
                + " names "
                + partition
                + ".");
      }
    }
  }
}
