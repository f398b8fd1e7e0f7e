package io.featuregen.spark.task;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An iterator whose subclass only has to produce the next element. */
public abstract class PullIterator<T> implements Iterator<T> {
  private @Nullable T next;
  private boolean ended;

  /** Returns an iterator that lazily applies {@code change} to each element of {@code source}. */
  public static <A, B> Iterator<B> map(Iterator<A> source, Function<A, B> change) {
    return new PullIterator<B>() {
      @Override
      protected @Nullable B pull() {
        return source.hasNext() ? change.apply(source.next()) : null;
      }
    };
  }

  /** The elements of the iterators that {@code expand} gives, one after the other. */
  public static <A, B> Iterator<B> flatMap(Iterator<A> source, Function<A, Iterator<B>> expand) {
    return new PullIterator<B>() {
      private Iterator<B> current = Collections.emptyIterator();

      @Override
      protected @Nullable B pull() {
        while (!current.hasNext() && source.hasNext()) {
          current = expand.apply(source.next());
        }
        return current.hasNext() ? current.next() : null;
      }
    };
  }

  /**
   * Returns the next element, or null at the end. Once it has returned null, this method is not
   * called again.
   */
  protected abstract @Nullable T pull() throws IOException;

  @Override
  public final boolean hasNext() {
    if (next == null && !ended) {
      try {
        next = pull();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      ended = next == null;
    }
    return !ended;
  }

  @Override
  public final T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    T element = requireNonNull(next);
    next = null;
    return element;
  }
}
