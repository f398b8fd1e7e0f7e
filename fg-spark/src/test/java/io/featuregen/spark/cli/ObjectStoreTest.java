package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.CopyingFileSystem;
import io.featuregen.spark.testing.Parts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.parquet.hadoop.ParquetOutputCommitter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs on a store that renames by copying. StagedFolderTest fails each of its calls in turn. */
public class ObjectStoreTest extends CommandTest {
  private static final String RUN =
      "run --config @fg.json --input @in --output copying:@out --overwrite --conf"
          + " spark.hadoop.fs.copying.impl="
          + CopyingFileSystem.class.getName();

  /** Commits without a copy, as those of Jindo and S3A do. */
  public static final class DirectCommitter extends ParquetOutputCommitter {
    static final AtomicInteger JOBS = new AtomicInteger();

    public DirectCommitter(org.apache.hadoop.fs.Path output, TaskAttemptContext task)
        throws IOException {
      super(output, task);
    }

    @Override
    public org.apache.hadoop.fs.Path getWorkPath() {
      return getOutputPath();
    }

    @Override
    public void commitJob(JobContext job) {
      JOBS.incrementAndGet();
    }
  }

  @BeforeEach
  void writeInput() {
    config("", PRICE);
    writeParquet("in", "SELECT string(id) price FROM range(0, 100, 1, 2)");
    fg(RUN).succeeds();
    CopyingFileSystem.reset();
  }

  @Test
  void dataIsCopiedOnceAndFilesCarryTheRunsId() {
    List<Path> before = Parts.in(folder.resolve("out"));
    fg(RUN).succeeds();
    assertThat(CopyingFileSystem.COPIED_PARTS).hasValue(2);
    assertThat(Parts.in(folder.resolve("out"))).hasSize(2).doesNotContainAnyElementsOf(before);
    assertThat(rows("out")).hasSize(100);
  }

  @Test
  void platformsCommitterIsHonoured() {
    fg(RUN + " --conf spark.sql.parquet.output.committer.class=" + DirectCommitter.class.getName())
        .succeeds();
    assertThat(DirectCommitter.JOBS).hasValue(1);
    assertThat(CopyingFileSystem.COPIED_PARTS).hasValue(2);
    assertThat(rows("out")).hasSize(100);
  }

  @Test
  void failedTaskClosesItsFile() {
    writeParquet("in", "SELECT if(id = 99, 'bad', string(id)) price FROM range(0, 100, 1, 1)");
    fg(RUN + " --batch-size 10").fails("'bad'");
    assertThat(CopyingFileSystem.OPEN_FILES).hasValue(0);
  }

  @Test
  void unfinishedOutputIsNoInputAndIsFinishedFirst() {
    write(".out.fg-new-1/staging/a", "price\n1\n");
    write(
        "out/_fg_publishing",
        Fg.json(
            "{version: 1, files: [{name: 'part-00000.csv', staged: '.out.fg-new-1/staging/a',"
                + " bytes: 8}]}"));
    fg("run --config @fg.json --input @out --output @other").fails("has not finished publishing");
    fg(RUN.replace("fg.json", "absent.json")).fails("no config file");
    assertThat(list("out")).containsExactly("_SUCCESS", "part-00000.csv");
  }
}
