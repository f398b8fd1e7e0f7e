package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.OutputWriter;
import org.apache.spark.sql.execution.datasources.OutputWriterFactory;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.orc.OrcFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/** One of Spark's own file formats, used on single files that we have listed or named. */
public final class SparkFileFormat {
  private final FileFormat format;
  private final scala.collection.immutable.Map<String, String> options;

  /** Reads a range of a file whose schema is the one that the reader was made for. */
  public interface Reader extends Serializable {
    BatchReader read(Path file, long start, long length, long fileLength);
  }

  /** Opens files that take one row at a time. */
  public interface Writer extends Serializable {
    String extension(Configuration conf);

    RowFile open(Path file, Configuration conf);
  }

  /** A file that takes one row at a time. */
  public static final class RowFile implements Closeable {
    private @Nullable OutputWriter writer;

    private RowFile(OutputWriter writer) {
      this.writer = writer;
    }

    public void write(InternalRow row) {
      requireNonNull(writer, "closed").write(row);
    }

    @Override
    public void close() {
      OutputWriter open = writer;
      writer = null;
      if (open != null) {
        open.close();
      }
    }
  }

  SparkFileFormat(FileFormat format, scala.collection.immutable.Map<String, String> options) {
    this.format = format;
    this.options = options;
  }

  public static SparkFileFormat parquet() {
    return new SparkFileFormat(
        new ParquetFileFormat(), scala.collection.immutable.Map$.MODULE$.empty());
  }

  public static SparkFileFormat orc() {
    return new SparkFileFormat(
        new OrcFileFormat(), scala.collection.immutable.Map$.MODULE$.empty());
  }

  public boolean isParquet() {
    return format.getClass().equals(ParquetFileFormat.class);
  }

  public boolean isOrc() {
    return format.getClass().equals(OrcFileFormat.class);
  }

  /** Hadoop's configuration, as the format sets it up to write this schema. */
  public Configuration writeConf(SparkSession spark, StructType schema) throws IOException {
    Job job = newJob(spark);
    format.prepareWrite(spark, job, options, schema);
    return job.getConfiguration();
  }

  /**
   * Returns a writer of files with this schema. Its methods must be given the configuration from
   * {@link #writeConf}.
   */
  public Writer writer(SparkSession spark, StructType schema) throws IOException {
    for (StructField field : schema.fields()) {
      if (!format.supportDataType(field.dataType())) {
        throw new FgException(
            "Column "
                + Messages.quote(field.name())
                + " has the type "
                + field.dataType().catalogString()
                + ", which "
                + format
                + " cannot hold.");
      }
    }
    return new FactoryWriter(format.prepareWrite(spark, newJob(spark), options, schema), schema);
  }

  /**
   * Returns a reader of some columns of files with the given schema. Its batches have at most
   * {@code batchRows} rows.
   */
  @SuppressWarnings("unchecked") // The function comes by reflection, because it takes a Seq.
  public Reader reader(SparkSession spark, StructType schema, StructType columns, int batchRows) {
    SparkSession session = SparkSessions.copy(spark);
    readInBatches(session, batchRows);

    boolean columnar = format.supportBatch(session, columns);
    Function1<PartitionedFile, scala.collection.Iterator<?>> read =
        (Function1<PartitionedFile, scala.collection.Iterator<?>>)
            Reflection.call(
                format,
                "buildReaderWithPartitionValues",
                session,
                schema,
                new StructType(),
                columns,
                scala.collection.immutable.Nil$.MODULE$,
                Reflection.call(options, "updated", "returning_batch", String.valueOf(columnar)),
                session.sessionState().newHadoopConfWithOptions(options));
    return readerOf(read, columns, batchRows);
  }

  private static Reader readerOf(
      Function1<PartitionedFile, scala.collection.Iterator<?>> read,
      StructType columns,
      int batchRows) {
    return (file, start, length, fileLength) -> {
      scala.collection.Iterator<?> source =
          read.apply(partitionedFile(file, start, length, fileLength));
      Iterator<InputBatch> batches =
          new SparkBatches(columns)
              .of(
                  new PullIterator<Object>() {
                    @Override
                    protected @Nullable Object pull() {
                      return source.hasNext() ? source.next() : null;
                    }
                  },
                  batchRows);
      return new BatchReader() {
        @Override
        public @Nullable InputBatch next() {
          return batches.hasNext() ? batches.next() : null;
        }

        @Override
        public void close() {
          // Spark closes each of its readers when it is exhausted, or when the task ends.
        }
      };
    };
  }

  /**
   * Sets a session to read Parquet and ORC as column batches of at most {@code batchRows} rows. By
   * default Spark falls back to rows beyond 100 columns, and reads 4,096 rows at a time however
   * large they are.
   */
  static void readInBatches(SparkSession session, long batchRows) {
    session.conf().set("spark.sql.codegen.maxFields", Integer.MAX_VALUE);
    for (String name : asList("parquet", "orc")) {
      String key = "spark.sql." + name + ".columnarReaderBatchSize";
      session.conf().set(key, Math.min(batchRows, Long.parseLong(session.conf().get(key))));
      session.conf().set("spark.sql." + name + ".enableNestedColumnVectorizedReader", true);
    }
  }

  private Job newJob(SparkSession spark) throws IOException {
    return Job.getInstance(spark.sessionState().newHadoopConfWithOptions(options));
  }

  /**
   * Constructs a {@link PartitionedFile} by reflection, since Spark 3.4 gave its path a class of
   * its own, and 3.5 added a map parameter.
   */
  private static PartitionedFile partitionedFile(
      Path file, long start, long length, long fileLength) {
    String uri = file.toUri().toString();
    Iterator<Long> numbers = asList(start, length, 0L, fileLength).iterator();
    return Reflection.construct(
        PartitionedFile.class,
        type -> {
          if (type == long.class || type == String.class) {
            return type == long.class ? numbers.next() : uri;
          }
          if (type == InternalRow.class || type == String[].class) {
            return type == InternalRow.class ? InternalRow.empty() : new String[0];
          }
          return type.getSimpleName().equals("SparkPath")
              ? Reflection.construct(type, text -> uri)
              : scala.collection.immutable.Map$.MODULE$.empty();
        });
  }

  private static final class FactoryWriter implements Writer {
    private static final long serialVersionUID = 1L;
    private final OutputWriterFactory factory;
    private final StructType schema;

    FactoryWriter(OutputWriterFactory factory, StructType schema) {
      this.factory = factory;
      this.schema = schema;
    }

    @Override
    public String extension(Configuration conf) {
      return factory.getFileExtension(new TaskAttemptContextImpl(conf, new TaskAttemptID()));
    }

    @Override
    public RowFile open(Path file, Configuration conf) {
      return new RowFile(
          factory.newInstance(
              file.toString(), schema, new TaskAttemptContextImpl(conf, new TaskAttemptID())));
    }
  }
}
