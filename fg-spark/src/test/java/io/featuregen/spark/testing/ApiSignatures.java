package io.featuregen.spark.testing;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.featuregen.core.annotation.Internal;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists the public API, one signature a line. {@link #main} prints it for a new release. */
public final class ApiSignatures {
  private ApiSignatures() {}

  public static void main(String[] arguments) {
    current().forEach(System.out::println);
  }

  public static List<String> current() {
    return new ClassFileImporter()
            .withImportOption(
                location ->
                    !location.matches(
                        Pattern.compile(".*(test-classes|-tests\\.jar|/testing/|/bench/).*")))
            .importPackages("io.featuregen")
            .stream()
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(type -> !type.getPackage().isAnnotatedWith(Internal.class))
            .<Class<?>>map(JavaClass::reflect)
            .filter(ApiSignatures::isApi)
            .flatMap(ApiSignatures::of)
            .sorted()
            .toList();
  }

  private static boolean isApi(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers())
            && !type.isAnnotationPresent(Internal.class)
            && isApi(type.getEnclosingClass()));
  }

  private static Stream<String> of(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(parent -> type.getName() + " extends " + parent.getTypeName());
    Stream<String> executables =
        Stream.<Executable>concat(
                Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
            .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
            .filter(member -> !member.isAnnotationPresent(Internal.class))
            .map(Executable::toGenericString);
    Stream<String> fields = Stream.of(type.getFields()).map(field -> field.toGenericString());
    return Stream.of(Stream.of(type.toGenericString()), supertypes, executables, fields)
        .flatMap(lines -> lines);
  }
}
