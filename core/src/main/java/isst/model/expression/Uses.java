package isst.model.expression;

import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the names that a piece of a formula uses, directly or through definitions. */
final class Uses {
  private final Symbols symbols;
  private final IdentityHashMap<Syntax, Set<String>> found = new IdentityHashMap<>();

  Uses(Symbols symbols) {
    this.symbols = symbols;
  }

  /** Adds the names in some syntax, but for the given local ones and the indices of its sums. */
  static void addDirect(Syntax syntax, List<String> locals, Set<String> names) {
    if (syntax.isLoop()) {
      addDirect(syntax.operand(1), locals, names);
      addDirect(syntax.operand(2), locals, names);
      List<String> inner =
          Stream.concat(locals.stream(), Stream.of(syntax.operand(0).text())).toList();
      addDirect(syntax.operand(3), inner, names);
      return;
    }
    Syntax.Form form = syntax.form();
    if (form == Syntax.Form.CALL
        || form == Syntax.Form.ELEMENT
        || (form == Syntax.Form.NAME && !locals.contains(syntax.text()))) {
      names.add(syntax.text());
    }
    syntax.operands().forEach(operand -> addDirect(operand, locals, names));
  }

  Set<String> of(Definition definition) {
    return of(definition.body(), definition.arguments());
  }

  Set<String> of(Syntax syntax, List<String> locals) {
    Set<String> names = found.get(syntax);
    if (names == null) {
      names = new HashSet<>();
      addDirect(syntax, locals, names);
      for (Deque<String> open = new ArrayDeque<>(names); !open.isEmpty(); ) {
        if (symbols.find(open.pop()) instanceof Definition definition) {
          Set<String> own = new HashSet<>();
          addDirect(definition.body(), definition.arguments(), own);
          own.stream().filter(names::add).forEach(open::push);
        }
      }
      found.put(syntax, names);
    }
    return names;
  }

  boolean isRandom(Definition definition) {
    return isRandom(of(definition));
  }

  boolean isRandom(Syntax syntax, Scope scope) {
    return isRandom(of(syntax, scope.names()));
  }

  private boolean isRandom(Set<String> names) {
    return names.stream().anyMatch(name -> symbols.generator(name).isPresent());
  }

  /** Whether some names are all of constants, and so give constants for constant arguments. */
  boolean areFixed(Set<String> names) {
    return !isRandom(names)
        && names.stream()
            .noneMatch(
                name -> symbols.find(name) instanceof Variable variable && !variable.isFixed());
  }
}
