package io.featuregen.spark.option;

import io.featuregen.core.FgOptions;
import java.nio.charset.Charset;
import java.util.List;
import org.apache.spark.sql.types.StructType;

/** Every option of every command. docs/options.md lists those of a run, which a test checks. */
public final class Options {
  public static final Option<String> CONFIG =
      Option.of(
          "config",
          "FILE",
          Syntax.TEXT,
          "The fg.json, or TorchEasyRec's pipeline.config: a local path or a Hadoop URI.");
  public static final Option<String> INPUT =
      Option.of(
          "input",
          "SOURCE",
          Syntax.TEXT,
          "odps://project/table; table:db.name; or a file, folder, glob or Hadoop URI.");
  public static final Option<String> OUTPUT =
      Option.of(
          "output",
          "TARGET",
          Syntax.TEXT,
          "odps://project/table; table:db.name; or a folder or Hadoop URI.");
  public static final Option<PartitionSpec> PARTITION =
      Option.of(
          "partition",
          "K=V[,K=V]",
          Syntax.PARTITION,
          "The partition to read. A run writes the same one, and takes a range of days or hours, as"
              + " in dt=20260101..20260130 or hr=2026010100..2026010123.");
  public static final Option<Boolean> SKIP_DONE =
      Option.flag(
          "skip-done",
          "Skip a partition that is proved up to date, and replace one that holds only outdated"
              + " rows of an earlier run.");
  public static final Option<String> SQL =
      Option.of(
          "sql",
          "QUERY",
          Syntax.TEXT,
          "Compute the features of this query, which sees --input as the view 'input'.");
  public static final Option<Integer> OUTPUT_FILES =
      Option.of(
          "output-files",
          "N",
          Syntax.atLeast(1),
          "Write this many files, with equal numbers of rows. Default: one for each task.");

  public static final Option<String> SHUFFLE_BY =
      Option.of(
          "shuffle-by",
          "COLUMN",
          Syntax.TEXT,
          "Write the groups of rows that share this column in a random order, each group whole.");
  public static final Option<Long> SEED =
      Option.of("seed", "N", Syntax.LONG, "Picks the order of --shuffle-by.").withDefault("0");
  public static final Option<List<String>> LABEL =
      Option.of(
          "label",
          "A,B",
          Syntax.LIST,
          "The columns that the model predicts. They are copied as numbers. Default: those of a"
              + " pipeline.config, or under --trainer the fg.json's.");

  public static final Option<Trainer> TRAINER =
      Option.of(
          "trainer",
          "NAME",
          Syntax.oneOf(Trainer.class),
          "torcheasyrec or easyrec: write the layout that it reads, and its config.");
  public static final Option<FgOptions.Dialect> DIALECT =
      Option.of(
          "dialect",
          "pyfg|rtp",
          Syntax.oneOf(FgOptions.Dialect.class),
          "The generator for which the config was written. Default: pyfg.");
  public static final Option<List<String>> FEATURES =
      Option.of(
          "features", "A,B", Syntax.LIST, "Compute only these features, and what they depend on.");
  public static final Option<Boolean> OVERWRITE =
      Option.flag("overwrite", "Replace the target, once the new rows are complete.");
  public static final Option<FileFormat> OUTPUT_FORMAT =
      Option.of("output-format", "FORMAT", Syntax.FORMAT, "parquet, orc, csv or jsonl.")
          .withDefault("parquet");
  public static final Option<Boolean> OBJECT_STORE =
      Option.flag(
          "object-store",
          "The target renames by copying, although its scheme is file or hdfs, as in a mounted"
              + " bucket.");
  public static final Option<String> REPORT =
      Option.of(
          "report",
          "PATH",
          Syntax.TEXT,
          "A folder, or a name ending in .json or .html. Default: the output folder.");
  public static final Option<Boolean> DEBUG =
      Option.flag("debug", "Log the inputs and features of the first rows.");

  public static final Option<FgOptions.Hash> HASH =
      Option.of(
          "hash",
          "std|farm",
          Syntax.oneOf(FgOptions.Hash.class),
          "The hash of hash_bucket_size. Default: std, or farm if"
              + " USE_FARM_HASH_TO_BUCKETIZE=true.");
  public static final Option<Integer> BATCH_SIZE =
      Option.of(
          "batch-size",
          "N",
          Syntax.atLeast(0),
          "The most rows in a batch. Default: 256 to 2048, by the number of features.");

  public static final Option<List<String>> RESERVES =
      Option.of(
          "reserves",
          "A,B",
          Syntax.LIST,
          "Input columns to copy, instead of the config's. 'a as b' renames one, and '*' stands for"
              + " all.");
  public static final Option<Boolean> MERGED =
      Option.flag("output-merged-str", "Put all features into one string column.");
  public static final Option<Boolean> NO_BUCKETIZE =
      Option.flag("no-bucketize", "Leave out hashing, vocabularies and boundaries.");
  public static final Option<Boolean> BUCKETIZE_ONLY =
      Option.flag(
          "bucketize-only",
          "Apply only hashing, vocabularies and boundaries, to the output of --no-bucketize.");

  public static final Option<FgOptions.OnBadValue> ON_BAD_VALUE =
      Option.of(
          "on-bad-value",
          "MODE",
          Syntax.oneOf(FgOptions.OnBadValue.class),
          "fail (the default), default (use the feature's default) or quarantine (reject the"
              + " row).");
  public static final Option<Double> MAX_BAD_SHARE =
      Option.of(
              "max-bad-share",
              "SHARE",
              Syntax.SHARE,
              "Publish nothing if more rows than this are bad, as in 0.01 or 1%.")
          .withDefault("100%");
  public static final Option<String> REJECTED =
      Option.of(
          "rejected",
          "PATH",
          Syntax.TEXT,
          "The folder for rejected rows. Default: _fg_rejected in the output folder.");
  public static final Option<Boolean> ALLOW_EMPTY =
      Option.flag("allow-empty", "Publish even if there are no rows.");

  public static final Option<FileFormat> INPUT_FORMAT =
      Option.of(
          "input-format",
          "FORMAT",
          Syntax.FORMAT,
          "parquet, orc, csv or jsonl. Default: by the content.");
  public static final Option<StructType> INPUT_SCHEMA =
      Option.of(
          "input-schema",
          "DDL",
          Syntax.SCHEMA,
          "Types for some or all columns of the input, as in 'label int, tags array<string>'.");
  public static final Option<Charset> ENCODING =
      Option.of(
          "encoding",
          "NAME",
          Syntax.CHARSET,
          "The encoding of text files. Default: UTF-8, UTF-16 or GBK, as detected.");
  public static final Option<String> SEPARATOR =
      Option.of(
          "separator",
          "TEXT",
          Syntax.SEPARATOR,
          "What separates CSV cells: one or more characters, or 'tab'. Default: detected.");
  public static final Option<Boolean> NO_HEADER =
      Option.flag(
          "no-header",
          "The CSV has no header. Columns are _c0, _c1, ... or those of --input-schema.");
  public static final Option<Quoting> QUOTING =
      Option.of(
          "quoting",
          "STYLE",
          Syntax.oneOf(Quoting.class),
          "How the CSV writes a quote within quotes: double, backslash, or none if it quotes"
              + " nothing. Default: detected.");
  public static final Option<Boolean> NO_QUOTES =
      Option.flag("no-quotes", "The same as --quoting none.");
  public static final Option<String> NULL_VALUE =
      Option.of(
              "null-value",
              "TEXT",
              Syntax.TEXT,
              "An unquoted CSV cell with this text is missing, as an empty one is. '' for no such"
                  + " mark.")
          .withDefault("\\N");
  public static final Option<Boolean> DECIMAL_COMMA =
      Option.flag("decimal-comma", "Read the CSV cell 64,99 as 64.99 wherever a number is needed.");
  public static final Option<Boolean> SPARK_READER =
      Option.flag("spark-reader", "Decode Parquet with Spark's reader instead of ours.");
  public static final Option<Double> SPLIT_SIZE =
      Option.of(
          "split-size",
          "MB",
          Syntax.POSITIVE,
          "Input for one task. Default: 128 for files, 256 for MaxCompute.");

  public static final Option<String> ODPS_ENDPOINT =
      Option.of("odps-endpoint", "URL", Syntax.TEXT, "MaxCompute's endpoint. There is no default.");
  public static final Option<String> TUNNEL_ENDPOINT =
      Option.of(
          "tunnel-endpoint", "URL", Syntax.TEXT, "Tunnel's endpoint. Default: ask MaxCompute.");
  public static final Option<Integer> ODPS_TIMEOUT =
      Option.of(
              "odps-timeout",
              "SECONDS",
              Syntax.INTEGER,
              "How long MaxCompute may be busy or silent. 0 sets no limit.")
          .withDefault("600");
  public static final Option<TunnelCompression> ODPS_COMPRESSION =
      Option.of(
              "odps-compression",
              "zstd|deflate",
              Syntax.oneOf(TunnelCompression.class),
              "The compression of records to and from MaxCompute. Where the service refuses zstd,"
                  + " deflate is used.")
          .withDefault("zstd");

  public static final Option<Integer> LIFECYCLE =
      Option.of(
          "lifecycle",
          "DAYS",
          Syntax.atLeast(0),
          "The lifecycle of a MaxCompute table that is created.");
  public static final Option<Boolean> RECREATE =
      Option.flag(
          "force-delete-output-table",
          "Drop the output table, with all its partitions, and create it anew.");

  // The options of single commands.
  public static final Option<Boolean> STRICT = Option.flag("strict", "Fail on any warning.");
  public static final Option<Boolean> GRAPH =
      Option.flag("graph", "Print only the feature graph, as Mermaid.");
  public static final Option<Boolean> LIST_FILES =
      Option.flag("list-files", "Print only the files that the config names, one a line.");
  public static final Option<Integer> PREVIEW_ROWS =
      Option.of("rows", "N", Syntax.atLeast(1), "How many rows.").withDefault("3");
  public static final Option<Integer> PROBE_ROWS =
      Option.of("rows", "N", Syntax.atLeast(0), "How many rows of the input.").withDefault("100");
  public static final Option<Integer> SAMPLE_ROWS =
      Option.of("rows", "N", Syntax.atLeast(1), "How many rows to look at.").withDefault("100000");
  public static final Option<String> COMPARE =
      Option.of("compare", "KIT", Syntax.TEXT, "Compare what record.py has recorded in a kit.");
  public static final Option<String> EXTEND =
      Option.of(
          "extend",
          "FILE",
          Syntax.TEXT,
          "An earlier result, whose ids, boundaries, normalizers and defaults are all kept.");
  public static final Option<List<String>> KEY =
      Option.of("key", "COLUMN", Syntax.LIST, "The columns that identify a row.");
  public static final Option<Double> TOLERANCE =
      Option.of(
              "tolerance",
              "SHARE",
              Syntax.NOT_NEGATIVE,
              "How far floats may differ, relative to the larger.")
          .withDefault("1e-6");
  public static final Option<List<String>> PARTITIONED_BY =
      Option.of(
          "partitioned-by",
          "KEY",
          Syntax.LIST,
          "The partition columns. Default: the keys of --partition, or else the input's.");
  public static final Option<Boolean> PRINT_DDL =
      Option.flag("print-ddl", "Print the statement instead of running it.");

  /** The options that say how a config is compiled. */
  public static final OptionList OF_CONFIG = OptionList.of(HASH, DIALECT, BATCH_SIZE);

  /** The options that say which columns are written. */
  public static final OptionList OF_COLUMNS =
      OptionList.of(FEATURES, RESERVES, MERGED, NO_BUCKETIZE, BUCKETIZE_ONLY);

  /** The options that say how a source is read. */
  public static final OptionList OF_SOURCE =
      OptionList.of(
          PARTITION,
          INPUT_FORMAT,
          INPUT_SCHEMA,
          ENCODING,
          SEPARATOR,
          NO_HEADER,
          QUOTING,
          NO_QUOTES,
          NULL_VALUE,
          DECIMAL_COMMA,
          SPARK_READER,
          SPLIT_SIZE,
          ODPS_ENDPOINT,
          TUNNEL_ENDPOINT,
          ODPS_TIMEOUT,
          ODPS_COMPRESSION);

  /** All options of a run. */
  public static final OptionList OF_RUN =
      OptionList.of(
              CONFIG,
              INPUT,
              SQL,
              OUTPUT,
              OVERWRITE,
              SKIP_DONE,
              OUTPUT_FORMAT,
              OUTPUT_FILES,
              SHUFFLE_BY,
              SEED,
              TRAINER,
              LABEL,
              OBJECT_STORE,
              REPORT,
              DEBUG)
          .and(OF_CONFIG)
          .and(OF_COLUMNS)
          .and(ON_BAD_VALUE, MAX_BAD_SHARE, REJECTED, ALLOW_EMPTY)
          .and(OF_SOURCE)
          .and(LIFECYCLE, RECREATE);

  /** The options of a SQL view of features. */
  public static final OptionList OF_VIEW =
      OptionList.of(CONFIG, INPUT, ON_BAD_VALUE, SPARK_READER).and(OF_CONFIG).and(OF_COLUMNS);

  /** The options of Python's lazy dataset of features. */
  public static final OptionList OF_TRANSFORM = OF_VIEW.and(INPUT_SCHEMA, LABEL);

  /** The options that say how text files are read. */
  public static final OptionList OF_FILES =
      OptionList.of(
          INPUT_FORMAT,
          ENCODING,
          SEPARATOR,
          NO_HEADER,
          QUOTING,
          NO_QUOTES,
          NULL_VALUE,
          DECIMAL_COMMA);

  /** The options of a check. */
  public static final OptionList OF_CHECK =
      OptionList.of(
              CONFIG,
              INPUT.describedAs("SOURCE", "Also check the columns of this source."),
              SQL,
              TRAINER,
              LABEL,
              OUTPUT.describedAs(
                  "TARGET", "The target of the run, for --trainer. Nothing is written."),
              OUTPUT_FORMAT,
              STRICT)
          .and(OF_CONFIG)
          .and(OF_COLUMNS)
          .and(OF_SOURCE);

  /** The options of a fit. */
  public static final OptionList OF_FIT =
      OptionList.of(CONFIG, INPUT, SQL, OUTPUT, EXTEND, OVERWRITE, ON_BAD_VALUE, HASH, BATCH_SIZE)
          .and(OF_SOURCE);

  /** The options of a conversion between the two forms of a config. */
  public static final OptionList OF_CONVERT =
      OptionList.of(
          CONFIG,
          OUTPUT,
          NO_BUCKETIZE.describedAs(
              "",
              "Write an fg.json without binners, or a pipeline.config whose trainer applies them."),
          RESERVES.describedAs("A,B", "The reserves of the fg.json."),
          LABEL,
          OVERWRITE.describedAs("", "Replace an output that differs."));

  /** The options of a draft. */
  public static final OptionList OF_INIT =
      OptionList.of(
              INPUT,
              SQL,
              OUTPUT,
              LABEL.describedAs(
                  "A,B",
                  "The columns that the model predicts. Default: one that is named like a label."),
              RESERVES.describedAs(
                  "A,B",
                  "Columns to copy, which become no features. Default: labels, likely outcomes,"
                      + " request ids and times."),
              SAMPLE_ROWS,
              OVERWRITE.describedAs("", "Replace the file."))
          .and(OF_SOURCE);

  private Options() {}
}
