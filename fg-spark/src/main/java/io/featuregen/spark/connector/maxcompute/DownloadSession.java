package io.featuregen.spark.connector.maxcompute;

import com.aliyun.odps.tunnel.TunnelConstants;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.connector.maxcompute.records.StreamSchema;
import java.io.IOException;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A Tunnel download session, which serves the rows of one partition as they were when the session
 * began.
 */
final class DownloadSession implements Serializable {
  private static final long serialVersionUID = 1L;

  final Tunnel tunnel;
  final String id;
  final long rows;
  final StreamSchema schema;

  private DownloadSession(Tunnel tunnel, String id, Tunnel.Session reply) throws IOException {
    this.tunnel = tunnel;
    this.id = id;
    String status = reply.status();
    if (status.equals("initiating")) {
      throw new Service.Unsettled("the download is still being prepared");
    }
    if (!status.equals("normal")) {
      throw new FgException("its session has the status " + Messages.quote(status) + ".");
    }
    rows = reply.recordCount();
    schema = reply.schema();
  }

  /**
   * Returns a call that begins a session at its first attempt, and asks whether the session is
   * ready at each further attempt. Preparing a large partition takes longer than one request may.
   */
  static Service.Call<DownloadSession> begin(Tunnel tunnel) {
    AtomicReference<String> id = new AtomicReference<>();
    return () -> {
      String begun = id.get();
      if (begun != null) {
        return new DownloadSession(
            tunnel, begun, tunnel.session("GET", TunnelConstants.DOWNLOADID, begun));
      }
      Tunnel.Session reply =
          tunnel.session("POST", TunnelConstants.DOWNLOADS, "", TunnelConstants.ASYNC_MODE, "true");
      String created = reply.text("DownloadID");
      id.set(created);
      return new DownloadSession(tunnel, created, reply);
    };
  }
}
