package io.featuregen.spark.connector.maxcompute;

import static java.util.Objects.requireNonNull;

import com.aliyun.odps.OdpsException;
import com.aliyun.odps.tunnel.TunnelConstants;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.connector.maxcompute.records.RecordWriter;
import io.featuregen.spark.connector.maxcompute.records.StreamSchema;
import io.featuregen.spark.option.TunnelCompression;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A Tunnel upload session, which replaces the rows of one partition when it is committed. A session
 * that is never committed simply expires.
 */
final class UploadSession implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BUFFER_BYTES = 1 << 16;

  final StreamSchema schema;
  private final Tunnel tunnel;
  private final String id;

  private UploadSession(Tunnel tunnel) throws OdpsException, IOException {
    this.tunnel = tunnel;
    // Always an overwrite, which is what makes a rerun harmless.
    Tunnel.Session reply =
        tunnel.session("POST", TunnelConstants.UPLOADS, "", TunnelConstants.OVERWRITE, "true");
    requireOpen(reply.status());
    id = reply.text("UploadID");
    schema = reply.schema();
  }

  static UploadSession begin(Tunnel tunnel) {
    return tunnel.table.service.call(
        "begin an upload to " + tunnel.table.name, () -> new UploadSession(tunnel));
  }

  /** Sends a block without rows, to test that the service accepts blocks. */
  void sendEmptyBlock() {
    Service service = tunnel.table.service;
    service.run(
        "upload to " + tunnel.table.name,
        () ->
            put(
                0,
                TunnelCompression.DEFLATE,
                request -> {
                  try (OutputStream stream = Codecs.compress(request, TunnelCompression.DEFLATE)) {
                    RecordWriter.writeEmptyStream(stream);
                  }
                }));
  }

  /**
   * Sends a file of compressed records as a block, which replaces any earlier block with that id.
   */
  void send(long block, Path file) {
    Service service = tunnel.table.service;
    AtomicLong sent = new AtomicLong();
    AtomicReference<TunnelCompression> compression = new AtomicReference<>(service.compression);
    service.call(
        "upload to " + tunnel.table.name,
        sent::get,
        () -> {
          TunnelCompression tried = requireNonNull(compression.get());
          try {
            put(block, tried, request -> copy(file, tried, request, sent));
          } catch (OdpsException e) {
            TunnelCompression fallback = TunnelCompression.DEFLATE;
            if (tried == fallback || !new Failure(e).mayRefuseEncoding()) {
              throw e;
            }
            compression.set(fallback);
            put(block, fallback, request -> copy(file, fallback, request, sent));
          }
          return true;
        });
  }

  /**
   * Commits the upload if the service has exactly the given blocks, and fails otherwise. The reply
   * to a commit can be lost or say that it is under way, so only the status "closed" counts as
   * success.
   */
  void commit(List<Long> blocks) {
    tunnel.table.service.run(
        "commit the upload to " + tunnel.table.name,
        () -> {
          Tunnel.Session session = reload();
          if (!isCommitted(session)) {
            if (!session.blocks().equals(blocks)) {
              throw new FgException(
                  "it has the blocks " + session.blocks() + " instead of " + blocks + ".");
            }
            if (!isCommitted(requestCommit())) {
              throw new Service.Unsettled("the commit has not taken place");
            }
          }
        });
  }

  private Tunnel.Session requestCommit() throws OdpsException, IOException {
    try {
      return tunnel.session("POST", TunnelConstants.UPLOADID, id);
    } catch (OdpsException | IOException e) {
      Tunnel.Session session = reload();
      if (!isCommitted(session)) {
        throw e;
      }
      return session;
    }
  }

  private Tunnel.Session reload() throws OdpsException, IOException {
    return tunnel.session(
        "GET", TunnelConstants.UPLOADID, id, TunnelConstants.GET_BLOCK_ID, "true");
  }

  private static boolean isCommitted(Tunnel.Session session) throws IOException {
    String status = session.status();
    if (status.equals("committing") || status.equals("closing")) {
      throw new Service.Unsettled("the commit is still under way, and may yet take place");
    }
    if (!status.equals("closed")) {
      requireOpen(status);
    }
    return status.equals("closed");
  }

  private static void requireOpen(String status) {
    if (!status.equals("normal")) {
      throw new FgException("its session has the status " + Messages.quote(status) + ".");
    }
  }

  private void put(long block, TunnelCompression compression, Tunnel.Body body)
      throws OdpsException, IOException {
    tunnel.upload(
        compression,
        body,
        TunnelConstants.UPLOADID,
        id,
        TunnelConstants.BLOCKID,
        String.valueOf(block));
  }

  /**
   * Copies a block's file into a request, and recompresses the bytes if the service has refused the
   * file's compression.
   */
  private void copy(Path file, TunnelCompression wanted, OutputStream request, AtomicLong sent)
      throws IOException {
    TunnelCompression stored = tunnel.table.service.compression;
    try (InputStream bytes = Files.newInputStream(file);
        InputStream source =
            wanted == stored ? bytes : Codecs.decompress(bytes, Messages.name(stored))) {
      OutputStream target = wanted == stored ? request : Codecs.compress(request, wanted);
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException();
        }
        target.write(buffer, 0, count);
        sent.addAndGet(count);
      }
      target.close();
    }
  }
}
