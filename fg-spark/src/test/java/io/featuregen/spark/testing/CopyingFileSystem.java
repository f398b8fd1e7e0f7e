package io.featuregen.spark.testing;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk as an object store: it renames by copying file after file, and any call can be
 * made to fail.
 */
public class CopyingFileSystem extends RawLocalFileSystem {
  public static final String SCHEME = "copying";
  public static final AtomicLong COPIED_PARTS = new AtomicLong();
  public static final AtomicLong OPEN_FILES = new AtomicLong();

  private static final AtomicLong CALLS_LEFT = new AtomicLong(Long.MAX_VALUE);
  private static volatile boolean staysDown;
  private static volatile boolean failed;
  private static volatile Runnable beforeEachCall = () -> {};

  /** The same store with the atomic renames of HDFS, under a scheme that is known to have them. */
  public static final class Atomic extends CopyingFileSystem {
    public static final String SCHEME = "swebhdfs";

    @Override
    public String getScheme() {
      return SCHEME;
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      call();
      File destination =
          pathToFile(to).isDirectory() ? new File(pathToFile(to), from.getName()) : pathToFile(to);
      return !destination.exists() && pathToFile(from).renameTo(destination);
    }
  }

  public static void beforeEachCall(Runnable action) {
    beforeEachCall = action;
  }

  public static void reset() {
    repair();
    beforeEachCall(() -> {});
    failed = false;
    COPIED_PARTS.set(0);
    OPEN_FILES.set(0);
  }

  public static void failAt(long call, boolean forGood) {
    CALLS_LEFT.set(call);
    staysDown = forGood;
  }

  public static void repair() {
    CALLS_LEFT.set(Long.MAX_VALUE);
  }

  public static boolean hasFailed() {
    return failed;
  }

  @Override
  public URI getUri() {
    return URI.create(getScheme() + ":///");
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    call();
    if (pathToFile(to).exists() || !pathToFile(from).exists()) {
      return false;
    }
    copy(pathToFile(from), pathToFile(to));
    return delete(from, true);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    call();
    return super.delete(path, recursive);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    call();
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 20, file.lastModified(), makeQualified(path));
  }

  /** Without native libraries, Hadoop would start a process for this. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    call();
    return super.listStatus(path);
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    call();
    OPEN_FILES.incrementAndGet();
    return new FileOutputStream(pathToFile(path)) {
      private boolean closed;

      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        super.write(bytes, from, length / 2);
        call();
        super.write(bytes, from + length / 2, length - length / 2);
      }

      @Override
      public void close() throws IOException {
        OPEN_FILES.addAndGet(closed ? 0 : -1);
        closed = true;
        super.close();
      }
    };
  }

  /** A failure leaves half a copy behind. */
  private static void copy(File from, File to) throws IOException {
    if (from.isDirectory()) {
      to.mkdirs();
      for (File child : from.listFiles()) {
        copy(child, new File(to, child.getName()));
      }
      return;
    }
    byte[] content = Files.readAllBytes(from.toPath());
    Files.write(to.toPath(), Arrays.copyOf(content, content.length / 2));
    call();
    Files.write(to.toPath(), content);
    COPIED_PARTS.addAndGet(to.getName().startsWith("part-") ? 1 : 0);
  }

  private static void call() throws IOException {
    beforeEachCall.run();
    long left = CALLS_LEFT.getAndDecrement();
    if (left == 0 || (left < 0 && staysDown)) {
      failed = true;
      throw new IOException("the store is down");
    }
  }
}
