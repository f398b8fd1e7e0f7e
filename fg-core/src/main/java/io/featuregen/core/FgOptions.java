package io.featuregen.core;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.annotation.Internal;
import io.featuregen.core.error.FgException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that are not part of fg.json. Immutable. */
public final class FgOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The hash behind {@code hash_bucket_size}. */
  public enum Hash {
    /** libstdc++'s {@code std::hash}, pyfg's default. */
    STD,
    /** FarmHash Fingerprint64, which pyfg uses with {@code USE_FARM_HASH_TO_BUCKETIZE=true}. */
    FARM
  }

  /** Which part of each feature runs. */
  public enum Bucketize {
    /** The operator, and then the binner. */
    ON,
    /** The operator alone. */
    OFF,
    /** The binner alone, on input columns that carry the features' names. */
    ONLY
  }

  /** What happens when a feature meets a value that it cannot use. */
  public enum OnBadValue {
    FAIL,
    /** The feature gives its default. */
    DEFAULT,
    /**
     * A job writes the whole row to its output for rejected rows. Where there is no such output, as
     * in {@link FgHandler#process}, this acts like {@link #FAIL}.
     */
    QUARANTINE
  }

  /** The generator for which a config was written. */
  public enum Dialect {
    PYFG,
    /** The older generator, which EasyRec's sample configs are written for. */
    RTP
  }

  private final Hash hash;
  private final Dialect dialect;
  private final boolean forEasyRec;
  private final Bucketize bucketize;
  private final OnBadValue onBadValue;
  private final int batchSize;

  private FgOptions(
      Hash hash,
      Bucketize bucketize,
      OnBadValue onBadValue,
      int batchSize,
      Dialect dialect,
      boolean forEasyRec) {
    this.dialect = requireNonNull(dialect, "dialect");
    this.forEasyRec = forEasyRec;
    this.hash = requireNonNull(hash, "hash");
    this.bucketize = requireNonNull(bucketize, "bucketize");
    this.onBadValue = requireNonNull(onBadValue, "onBadValue");
    this.batchSize = batchSize;
  }

  /**
   * Returns the default options: bucketize, fail on bad values, and use the hash that the
   * environment variable {@code USE_FARM_HASH_TO_BUCKETIZE} selects at the time of the call.
   */
  public static FgOptions defaults() {
    String farm = String.valueOf(System.getenv("USE_FARM_HASH_TO_BUCKETIZE")).trim();
    Hash hash = farm.equalsIgnoreCase("true") || farm.equals("1") ? Hash.FARM : Hash.STD;
    return new FgOptions(hash, Bucketize.ON, OnBadValue.FAIL, 0, Dialect.PYFG, false);
  }

  public FgOptions withHash(Hash newHash) {
    return new FgOptions(newHash, bucketize, onBadValue, batchSize, dialect, forEasyRec);
  }

  public FgOptions withBucketize(Bucketize newBucketize) {
    return new FgOptions(hash, newBucketize, onBadValue, batchSize, dialect, forEasyRec);
  }

  public FgOptions withOnBadValue(OnBadValue newOnBadValue) {
    return new FgOptions(hash, bucketize, newOnBadValue, batchSize, dialect, forEasyRec);
  }

  public FgOptions withDialect(Dialect newDialect) {
    return new FgOptions(hash, bucketize, onBadValue, batchSize, newDialect, forEasyRec);
  }

  /**
   * Returns options that give the fields that EasyRec's loader expects: stubs are written too, and
   * features that EasyRec's model bins are left unbinned.
   */
  @Internal
  public FgOptions forEasyRec() {
    return new FgOptions(hash, bucketize, onBadValue, batchSize, dialect, true);
  }

  boolean isForEasyRec() {
    return forEasyRec;
  }

  public Dialect dialect() {
    return dialect;
  }

  /**
   * Sets the maximum number of rows in a batch; 0 chooses it from the number of features. The batch
   * size does not affect feature values.
   */
  public FgOptions withBatchSize(int rows) {
    if (rows < 0) {
      throw new FgException("The batch size must not be negative, but is " + rows + ".");
    }
    return new FgOptions(hash, bucketize, onBadValue, rows, dialect, forEasyRec);
  }

  public Hash hash() {
    return hash;
  }

  public Bucketize bucketize() {
    return bucketize;
  }

  public OnBadValue onBadValue() {
    return onBadValue;
  }

  public int batchSize() {
    return batchSize;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FgOptions && settings().equals(((FgOptions) other).settings());
  }

  @Override
  public int hashCode() {
    return settings().hashCode();
  }

  private List<Object> settings() {
    return asList(hash, bucketize, onBadValue, batchSize, dialect, forEasyRec);
  }

  /** Fills in the dialect of options that the first release serialized, which stored none. */
  private Object readResolve() {
    return dialect == null ? withDialect(Dialect.PYFG) : this;
  }
}
