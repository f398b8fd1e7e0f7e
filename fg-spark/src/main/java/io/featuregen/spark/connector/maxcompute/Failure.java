package io.featuregen.spark.connector.maxcompute;

import com.aliyun.odps.NoSuchObjectException;
import com.aliyun.odps.OdpsException;
import io.featuregen.core.text.Messages;
import java.io.IOException;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Classifies and explains a failed call to MaxCompute, from its chain of exceptions. */
final class Failure {
  /** The error codes of throttling, which does not always come with the status 429. */
  private static final Pattern BUSY_CODES =
      Pattern.compile("FlowExceeded|SlotExceeded|QPSExceeded");

  private static final int MAX_MESSAGE = 600;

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

  /**
   * Returns whether the service is busy or temporarily failing, so that the call is worth retrying
   * until the deadline.
   */
  boolean isBusy() {
    return unsettled
        || status == 408
        || status == 429
        || (status >= 500 && status != 501)
        || BUSY_CODES.matcher(code).find();
  }

  /** Whether the connection failed, which is worth a few more attempts. */
  boolean isNetwork() {
    return status == 0 && network;
  }

  /** Returns whether the access key was refused, or lacks a permission. */
  boolean isDenied() {
    return refusesKey()
        || status == 403
        || message.matches("(?is).*(Authorization Failed|NoPermission|AccessDenied).*");
  }

  /** Returns whether the access key was accepted, but lacks a permission. */
  boolean isForbidden() {
    return isDenied() && !refusesKey();
  }

  /**
   * Returns whether the cause may be that the service does not support the requested compression.
   */
  boolean mayRefuseEncoding() {
    return !isDenied()
        && !isBusy()
        && (status == 400 || status == 406 || status == 415 || status == 501);
  }

  /**
   * Describes the failure as the end of a sentence that starts with "Cannot ...: ". {@code scrub}
   * hides the secrets in the service's message.
   */
  String explain(String endpoint, UnaryOperator<String> scrub) {
    String said =
        Messages.visible(
            scrub
                .apply(message)
                .replaceAll("(?i)</?(html|head|title|body|center|h\\d|hr|p)\\b[^>]*>", " ")
                .trim()
                .replaceAll("\\s+", " "));
    said = said.length() > MAX_MESSAGE ? said.substring(0, MAX_MESSAGE) + "..." : said;
    if (isDenied()) {
      return refusesKey()
          ? "MaxCompute does not accept the access key. Check its id, its secret and any token. It"
              + " said: "
              + said
          : "permission is denied. MaxCompute said: " + said;
    }
    if (status == 404) {
      return "it does not exist. MaxCompute said: " + said;
    }
    if (status != 0) {
      return "MaxCompute answered with status " + status + ": " + said;
    }
    return network && !unsettled
        ? "the connection to " + endpoint + " or its tunnel failed: " + said
        : said;
  }

  private boolean refusesKey() {
    return status == 401
        || (status != 0
            && (code + message)
                .matches("(?is).*(Signature|AccessKey|SecurityToken|Unauthorized).*"));
  }
}
