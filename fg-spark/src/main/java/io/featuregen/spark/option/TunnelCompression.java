package io.featuregen.spark.option;

/**
 * How records travel to and from MaxCompute. Each name in lower case is that of its HTTP encoding.
 */
public enum TunnelCompression {
  ZSTD,
  DEFLATE
}
