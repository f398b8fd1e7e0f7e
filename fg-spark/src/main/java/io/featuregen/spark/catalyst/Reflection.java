package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reaches the members of Spark whose types differ between its versions, or between Scala's. */
final class Reflection {
  private Reflection() {}

  /** Calls the method of this name that takes these arguments. */
  static Object call(Object target, String name, @Nullable Object... arguments) {
    Method method =
        Arrays.stream(target.getClass().getMethods())
            .filter(
                one -> one.getName().equals(name) && accepts(one.getParameterTypes(), arguments))
            .findFirst()
            .orElseThrow(
                () ->
                    new FgException(
                        "This version of Spark is not supported: it lacks " + name + "."));
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  /**
   * Calls the constructor with the most parameters. {@code arguments} gives the argument for each
   * parameter's type.
   */
  static <T> T construct(Class<T> type, Function<Class<?>, @Nullable Object> arguments) {
    Constructor<?> constructor =
        Collections.max(
            asList(type.getConstructors()),
            Comparator.comparingInt(Constructor::getParameterCount));
    try {
      return type.cast(
          constructor.newInstance(
              Arrays.stream(constructor.getParameterTypes()).map(arguments).toArray()));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  /** The elements of the Scala collection that a method returns. */
  static <T> List<T> list(Class<T> type, Object target, String name, Object... arguments) {
    return elements(type, call(target, name, arguments));
  }

  /** The elements of a Scala collection. */
  static <T> List<T> elements(Class<T> type, Object collection) {
    List<T> elements = new ArrayList<>();
    scala.collection.Iterator<?> iterator = ((scala.collection.Iterable<?>) collection).iterator();
    while (iterator.hasNext()) {
      elements.add(type.cast(iterator.next()));
    }
    return elements;
  }

  /** An immutable Scala sequence of these elements. */
  static Object sequence(List<?> elements) {
    Object list = scala.collection.immutable.Nil$.MODULE$;
    for (int i = elements.size() - 1; i >= 0; i--) {
      list = call(list, "$colon$colon", elements.get(i));
    }
    return list;
  }

  /** Calls a method without parameters that its class does not make public. */
  static Object callHidden(Object target, String name) throws ReflectiveOperationException {
    for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == 0) {
          method.setAccessible(true);
          return method.invoke(target);
        }
      }
    }
    throw new NoSuchMethodException(name);
  }

  /** Returns the Scala companion object of a class. */
  static Object companion(Class<?> type) {
    try {
      return Class.forName(type.getName() + "$", true, type.getClassLoader())
          .getField("MODULE$")
          .get(null);
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  static <T> Optional<T> optional(scala.Option<T> option) {
    return option.isDefined() ? Optional.of(option.get()) : Optional.empty();
  }

  private static boolean accepts(Class<?>[] parameters, @Nullable Object[] arguments) {
    return parameters.length == arguments.length
        && IntStream.range(0, parameters.length)
            .allMatch(
                i ->
                    parameters[i].isPrimitive()
                        || arguments[i] == null
                        || parameters[i].isInstance(arguments[i]));
  }

  private static RuntimeException failure(ReflectiveOperationException e) {
    Throwable cause = e.getCause() == null ? e : e.getCause();
    return cause instanceof RuntimeException
        ? (RuntimeException) cause
        : new IllegalStateException(cause.getMessage(), cause);
  }
}
