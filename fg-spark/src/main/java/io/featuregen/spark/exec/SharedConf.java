package io.featuregen.spark.exec;

import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** Hadoop's configuration, broadcast to the tasks. Tasks must not change the configuration. */
public final class SharedConf implements Serializable {
  private static final long serialVersionUID = 1L;
  private final Broadcast<SerializableConfiguration> conf;

  SharedConf(Broadcast<SerializableConfiguration> conf) {
    this.conf = conf;
  }

  public Configuration get() {
    return conf.value().value();
  }
}
