package io.featuregen.spark.connector.maxcompute;

import com.aliyun.odps.NoSuchObjectException;
import com.aliyun.odps.OdpsException;
import io.featuregen.core.text.Messages;
import java.io.IOException;
import java.util.regex.Pattern;

/** What a chain of the SDK's exceptions comes down to. */
final class Failure {
  /** On some calls the SDK drops the HTTP status, and leaves only the error code. */
  private static final Pattern BUSY_CODES =
      Pattern.compile("FlowExceeded|SlotExceeded|ServiceUnavailable|InternalServerError");

  private boolean unsettled;

  private int status;
  private String code = "";
  private String message = "";
  private boolean network;

  Failure(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof OdpsException) {
        OdpsException odps = (OdpsException) cause;
        status =
            odps.getStatus() != null
                ? odps.getStatus()
                : cause instanceof NoSuchObjectException ? 404 : status;
        code += odps.getErrorCode() == null ? "" : odps.getErrorCode();
      }
      network |= cause instanceof IOException;
      unsettled |= cause instanceof Service.Unsettled;
      message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    }
  }

  /** Whether it is worth asking again until the deadline. */
  boolean isBusy() {
    return unsettled
        || status == 429
        || status == 503
        || BUSY_CODES.matcher(code).find()
        || BUSY_CODES.matcher(message.replaceAll("(?s)(ErrorCode=\\w+)|.", "$1")).find();
  }

  boolean isTransient() {
    return status >= 500 || (status == 0 && network);
  }

  String explain(String endpoint) {
    String said = Messages.visible(message.trim().replaceAll("\\s+", " "));
    if (status == 401
        || (code + message).matches("(?is).*(Signature|AccessKey|SecurityToken|Unauthorized).*")) {
      return "MaxCompute does not accept the access key. Check its id, its secret and any token. It"
          + " said: "
          + said;
    }
    if (status == 403
        || message.matches("(?is).*(Authorization Failed|NoPermission|AccessDenied).*")) {
      return "permission is denied. MaxCompute said: " + said;
    }
    if (status == 404) {
      return "it does not exist. MaxCompute said: " + said;
    }
    return status == 0 && network
        ? "the connection to " + endpoint + " or its tunnel failed: " + said
        : said;
  }
}
