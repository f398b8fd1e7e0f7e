package io.featuregen.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.error.FgException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets one run at a time claim, publish or repair a folder. A run writes a lock file of its own
 * beside the folder and then looks for those of others, so of two runs at least one sees the other.
 * The holder rewrites its file every few seconds, and a file that stops changing is that of a dead
 * run. No clocks of two machines are compared.
 */
final class FolderLock implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderLock.class);

  private static final Duration RENEWAL = Duration.ofSeconds(2);
  private static final Duration EXPIRY = Duration.ofSeconds(20);

  /**
   * A holder that could not renew its lock for this long stops, before other runs may take it for
   * dead.
   */
  private static final Duration VALIDITY = Duration.ofSeconds(15);

  private static final long POLL_MILLIS = 100;

  /**
   * The prefix of the id of each lock of this JVM. A lock with this prefix that is not in {@link
   * #HELD} is known to be dead without waiting.
   */
  private static final String THIS_JVM = UUID.randomUUID() + "-";

  private static final Set<String> HELD = ConcurrentHashMap.newKeySet();

  private final FileSystem system;
  private final Path target;
  private final String id = THIS_JVM + UUID.randomUUID();
  private final Path file;
  private final Thread renewer = new Thread(this::keepRenewing, "featuregen-lock");
  private final CountDownLatch released = new CountDownLatch(1);
  private volatile long renewedAt = System.nanoTime();

  private FolderLock(FileSystem system, Path target) {
    this.system = system;
    this.target = target;
    this.file = Storage.sibling(target, prefix(target) + id);
  }

  /**
   * Takes the lock of a folder.
   *
   * @param patience how long to wait for a holder that is alive
   * @throws FgException if another run keeps the lock
   */
  static FolderLock acquire(FileSystem system, Path target, Duration patience) throws IOException {
    FolderLock lock = new FolderLock(system, target);
    HELD.add(lock.id);
    try {
      lock.write();
      lock.renewer.setDaemon(true);
      lock.renewer.start();
      for (FileStatus entry : Storage.list(system, target.getParent())) {
        String name = entry.getPath().getName();
        if (name.startsWith(prefix(target)) && !name.endsWith(lock.id)) {
          lock.outwait(entry, patience);
        }
      }
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Returns the prefix of the names of a folder's lock files. */
  static String prefix(Path target) {
    return "." + target.getName() + ".fg-lock-";
  }

  /**
   * Throws if this run has not renewed its lock for so long that another run may have taken over.
   */
  void requireHeld() {
    if (hasPassed(VALIDITY, renewedAt)) {
      throw new FgException(
          "This run stalled while it published "
              + Storage.show(target)
              + ", and another may have taken over. Run it again.");
    }
  }

  @Override
  public void close() {
    released.countDown();
    try {
      renewer.join();
      system.delete(file, false);
    } catch (IOException e) {
      LOG.warn("Cannot delete {}", Storage.show(file), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      HELD.remove(id);
    }
  }

  /**
   * Waits until another run's lock file is gone, and deletes the file if its holder is dead. Throws
   * if the holder is still alive after {@code patience}.
   */
  private void outwait(FileStatus other, Duration patience) throws IOException {
    String otherId = other.getPath().getName().substring(prefix(target).length());
    boolean isOurs = otherId.startsWith(THIS_JVM);
    long since = System.nanoTime();
    for (Optional<FileStatus> now = Optional.of(other);
        now.isPresent();
        now = Storage.status(system, other.getPath())) {
      boolean alive =
          isOurs
              ? HELD.contains(otherId)
              : now.get().getModificationTime() != other.getModificationTime();
      if (alive && hasPassed(patience, since)) {
        throw new FgException(
            "Another run is writing "
                + Storage.show(target)
                + " at this moment, so this one leaves it alone. Run it again when the other has"
                + " ended.");
      }
      if (!alive && (isOurs || hasPassed(EXPIRY, since))) {
        Storage.delete(system, other.getPath());
        return;
      }
      pause();
    }
  }

  private void keepRenewing() {
    try {
      while (!released.await(RENEWAL.toMillis(), TimeUnit.MILLISECONDS)
          && !hasPassed(VALIDITY, renewedAt)) {
        try {
          write();
        } catch (IOException e) {
          LOG.warn("Cannot renew {}", Storage.show(file), e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void write() throws IOException {
    long before = System.nanoTime();
    try (OutputStream output = system.create(file, true)) {
      output.write(id.getBytes(UTF_8));
    }
    if (!hasPassed(VALIDITY, renewedAt)) {
      renewedAt = before;
    }
  }

  private static boolean hasPassed(Duration time, long sinceNanos) {
    return System.nanoTime() - sinceNanos >= time.toNanos();
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
