package io.featuregen.spark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.featuregen.core.annotation.Internal;
import org.junit.jupiter.api.Test;

class SparkArchitectureTest {
  private static final JavaClasses MAIN = new ClassFileImporter().importPath("target/classes");

  @Test
  void importsRunOneWay() {
    slices().matching("io.featuregen.(**)").should().beFreeOfCycles().check(MAIN);
  }

  /** Other packages pass on {@code InternalRow}, but reach no deeper. */
  @Test
  void onlyOnePackageTouchesSparksInternals() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..spark.catalyst")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "org\\.apache\\.spark\\.sql\\.(execution|internal|vectorized|catalyst(?!\\.InternalRow$))\\..*")
        .check(MAIN);
  }

  @Test
  void onlyOnePackageTouchesTheOdpsSdk() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..maxcompute..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.aliyun..")
        .check(MAIN);
  }

  @Test
  void onlyTheCommandLineKnowsItsParser() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(MAIN);
  }

  @Test
  void allButTheApiIsInternal() {
    classes()
        .that()
        .resideInAPackage("io.featuregen.spark")
        .and()
        .arePublic()
        .should()
        .haveNameMatching(".*\\.(FgSpark|FgJob|FgJobResult)")
        .check(MAIN);
    assertThat(MAIN.getPackage("io.featuregen.spark").getSubpackagesInTree())
        .isNotEmpty()
        .allMatch(subpackage -> subpackage.isAnnotatedWith(Internal.class));
  }
}
