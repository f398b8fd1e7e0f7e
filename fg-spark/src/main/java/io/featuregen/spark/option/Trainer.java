package io.featuregen.spark.option;

/** The trainers for which an output can be made. */
public enum Trainer {
  TORCHEASYREC,
  EASYREC
}
