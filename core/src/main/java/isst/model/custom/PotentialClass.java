package isst.model.custom;

import isst.input.InputException;
import isst.input.Text;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** A user's class, found by name. None of its code runs until it is known to be a potential. */
final class PotentialClass {
  private final String name;
  private final Constructor<?> constructor;

  PotentialClass(String name, ClassLoader loader) {
    this.name = name;
    try {
      constructor = constructorOf(find(name, loader));
    } catch (LinkageError broken) {
      throw failure(name, "cannot be loaded", broken);
    }
  }

  Potential instantiate(Parameters parameters) {
    try {
      return (Potential)
          (constructor.getParameterCount() == 0
              ? constructor.newInstance()
              : constructor.newInstance(parameters));
    } catch (InvocationTargetException | ExceptionInInitializerError thrown) {
      throw failure(
          name, "could not be created", Objects.requireNonNullElse(thrown.getCause(), thrown));
    } catch (ReflectiveOperationException | LinkageError broken) {
      throw failure(name, "could not be created", broken);
    }
  }

  /** Turns an exception from a user's code into an input error, with the source line if known. */
  static InputException failure(Potential potential, String what, Throwable cause) {
    if (cause instanceof OutOfMemoryError exhausted) {
      throw exhausted;
    }
    return failure(potential.getClass().getName(), what, cause);
  }

  private static InputException failure(String name, String what, Throwable cause) {
    String reason = cause instanceof InputException ? cause.getMessage() : cause.toString();
    String place =
        Arrays.stream(cause.getStackTrace())
            .filter(frame -> frame.getClassName().equals(name))
            .findFirst()
            .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
            .orElse("");
    String hint = "";
    if (cause instanceof UnsupportedClassVersionError) {
      hint = ". Compile it with --release 17.";
    } else if (cause instanceof NoClassDefFoundError) {
      hint = ". Give every jar that it needs to --jars.";
    }
    return new InputException(
        "class " + Text.quote(name) + " " + what + place + ": " + reason + hint, cause);
  }

  private static Class<?> find(String name, ClassLoader loader) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException missing) {
      throw new InputException(
          "class %s was not found. Give its jar to --jars, and its name with the package (a nested class is Outer$Inner)."
              .formatted(Text.quote(name)),
          missing);
    }
  }

  private static Constructor<?> constructorOf(Class<?> type) {
    String subject = "class " + Text.quote(type.getName());
    if (!Potential.class.isAssignableFrom(type)) {
      throw new InputException(subject + " does not implement " + Potential.class.getName() + ".");
    }
    if (!Modifier.isPublic(type.getModifiers()) || Modifier.isAbstract(type.getModifiers())) {
      throw new InputException(subject + " must be public, and not abstract.");
    }
    return Arrays.stream(type.getConstructors())
        .filter(
            candidate ->
                candidate.getParameterCount() == 0
                    || List.of(candidate.getParameterTypes()).equals(List.of(Parameters.class)))
        .max(Comparator.comparingInt(Constructor::getParameterCount))
        .orElseThrow(
            () ->
                new InputException(
                    subject + " needs a public constructor that takes Parameters, or nothing."));
  }
}
