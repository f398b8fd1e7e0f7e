package io.featuregen.core;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.featuregen.core.annotation.Internal;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN = new ClassFileImporter().importPath("target/classes");

  @Test
  void importsRunOneWay() {
    slices().matching("io.featuregen.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void needsNeitherSparkNorHadoop() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(MAIN);
  }

  @Test
  void onlyTheClassThatTurnsOffTelemetryTouchesDjl() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Tokenizer")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ai.djl..")
        .check(MAIN);
  }

  /** Whatever is added here must keep working in every later release. */
  @Test
  void publicSurfaceIsSmall() {
    assertThat(
            MAIN.stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(
                    type ->
                        !type.isAnnotatedWith(Internal.class)
                            && !type.getPackage().isAnnotatedWith(Internal.class))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "FgHandler",
            "FgOptions",
            "FgResult",
            "FgTensor",
            "FgFeature",
            "FgException",
            "ConfigException",
            "BadValueException",
            "OperatorFactory",
            "Operator",
            "Kernel",
            "Batch",
            "Settings",
            "InputForm",
            "Column",
            "Values",
            "ValueType",
            "Internal");
  }

  /** These differ between JVMs or CPUs, and so would a feature's values. */
  @Test
  void valuesDoNotDependOnThePlatform() {
    noClasses()
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "is platform-dependent",
                access ->
                    access
                        .getTarget()
                        .getFullName()
                        .matches(
                            "java.lang.(Math.(a?(sin|cos|tan)[h2]?|log.*|exp.*|pow|cbrt|hypot|to(Radians|Degrees))|Character.isIdeographic)\\(.*")))
        .check(MAIN);
  }

  @Test
  void specsAndAllBeyondThemKnowNoJackson() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..spec", "..plan", "..exec", "..operator", "..stage", "..bucket", "..expr")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.fasterxml..")
        .check(MAIN);
  }
}
