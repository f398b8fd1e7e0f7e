package io.featuregen.core.error;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Lets a message carry the options and commands that it speaks of. Each stands in the text as a
 * placeholder, which the front end that shows the message writes in its own way: as {@code
 * --overwrite} on the command line, or as {@code overwrite=True} in Python.
 */
@Internal
public final class Mentions {
  // Unicode reserves these code points for use within programs.
  private static final char OPTION = '\uFDD0';
  private static final char COMMAND = '\uFDD1';
  private static final char VALUE = '\uFDD2';
  private static final char END = '\uFDD3';

  /** How a front end writes options and commands. */
  public interface Writer {
    /** Returns the text for an option, with the value that the message suggests for it, if any. */
    String option(String name, @Nullable String value);

    String command(String name);
  }

  /**
   * Writes flags with their values quoted for a shell, and commands under the name by which the
   * program was called.
   */
  public static final Writer COMMAND_LINE =
      new Writer() {
        @Override
        public String option(String name, @Nullable String value) {
          return "--"
              + name
              + (value == null ? "" : (value.startsWith("-") ? "=" : " ") + quote(name, value));
        }

        @Override
        public String command(String name) {
          return programName() + " " + name;
        }
      };

  private Mentions() {}

  /** The name by which the user has called the program, which its launcher passes on. */
  public static String programName() {
    return System.getProperty("fg.command", "fg");
  }

  public static String option(String name) {
    return OPTION + name + END;
  }

  public static String option(String name, String value) {
    return OPTION + name + VALUE + value.replace(END, '\uFFFD') + END;
  }

  public static String command(String name) {
    return COMMAND + name + END;
  }

  /** A message as the command line shows it. */
  public static String forCommandLine(String message) {
    return write(message, COMMAND_LINE);
  }

  /** A message with each placeholder written out. All other text stays as it is. */
  public static String write(String message, Writer writer) {
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < message.length(); at++) {
      char mark = message.charAt(at);
      int end = mark == OPTION || mark == COMMAND ? message.indexOf(END, at) : -1;
      if (end < 0) {
        text.append(mark);
      } else {
        String[] parts = message.substring(at + 1, end).split(String.valueOf(VALUE), 2);
        text.append(
            mark == COMMAND
                ? writer.command(parts[0])
                : writer.option(parts[0], parts.length > 1 ? parts[1] : null));
        at = end;
      }
    }
    return text.toString();
  }

  private static String quote(String option, String value) {
    if (value.matches("[\\w@%+=:,./-]+")) {
      return value;
    }
    return option.equals("reserves") && value.matches("[\\w ,]+")
        ? '"' + value + '"'
        : "'" + value.replace("'", "'\\''") + "'";
  }
}
