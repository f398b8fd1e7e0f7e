package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterModeTest extends CommandTest {
  @BeforeEach
  void enterClusterMode() {
    System.setProperty("spark.submit.deployMode", "cluster");
  }

  @AfterEach
  void leaveClusterMode() {
    System.clearProperty("spark.submit.deployMode");
  }

  @Test
  void failureIsAnExceptionWithTheMessage() {
    assertThatThrownBy(() -> Main.main(new String[] {"check", "--config", "absent.json"}))
        .isInstanceOf(SparkException.class)
        .hasMessageContaining("absent.json");
  }

  @Test
  void fittedConfigIsNotLeftInTheDriversContainer() {
    String fit = "fit --config ../conf/shop/fit.json --input ../conf/shop/samples.csv --output ";
    fg(fit + "@fitted.json").fails("--output must be a URI");
    fg(fit + "file:@fitted.json").succeeds();
  }

  @ParameterizedTest
  @ValueSource(strings = {"emr-spark", "maxcompute-spark"})
  void dataWorksNodeHasValidArguments(String node) throws IOException {
    String content =
        new ObjectMapper()
            .readTree(new File("../conf/dataworks/" + node + ".json"))
            .at("/spec/nodes/0/script/content")
            .asText();
    String arguments = content.replaceAll("(?s).*(run --config[^\"\n]*).*", "$1");
    fg(arguments).fails("still holds ${bizdate}");
    // The first thing that is missing here is the node's resource.
    assertThat(fg(arguments.replace("${bizdate}", "20260101")).fails("fg.json").status())
        .isEqualTo(1);
  }
}
