package io.featuregen.spark.job;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** An iterator whose subclass only has to produce the next element. */
public abstract class Pull<T> implements Iterator<T> {
  private @Nullable T next;
  private boolean ended;

  /** The next element, or null at the end. After that it is not called again. */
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
