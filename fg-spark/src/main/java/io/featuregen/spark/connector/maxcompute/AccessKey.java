package io.featuregen.spark.connector.maxcompute;

import static java.util.Arrays.asList;

import com.aliyun.odps.account.Account;
import com.aliyun.odps.account.AliyunAccount;
import com.aliyun.odps.account.StsAccount;
import java.io.Serializable;
import java.util.List;

/** An access key, with its token if it is a temporary one. */
final class AccessKey implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String id;
  private final String secret;
  private final String token;

  AccessKey(String id, String secret, String token) {
    this.id = id.trim();
    this.secret = secret.trim();
    this.token = token.trim();
  }

  boolean isEmpty() {
    return id.isEmpty() && secret.isEmpty();
  }

  boolean isComplete() {
    return !id.isEmpty() && !secret.isEmpty();
  }

  boolean isPermanent() {
    return isComplete() && token.isEmpty();
  }

  Account account() {
    return token.isEmpty() ? new AliyunAccount(id, secret) : new StsAccount(id, secret, token);
  }

  /** Returns the key's token, secret and id, none of which may appear in a message. */
  List<String> parts() {
    return asList(token, secret, id);
  }
}
