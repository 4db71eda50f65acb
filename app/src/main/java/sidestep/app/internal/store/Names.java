package sidestep.app.internal.store;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32;
import sidestep.app.internal.store.disk.StoreException;

/**
 * Compares names as people do, without regard to case. A file may still hold two that differ only
 * in case, so an exact match comes first.
 */
final class Names {
  private Names() {}

  /** The name as it is stored, if it is in use. */
  static Optional<String> find(String name, Collection<String> stored) {
    return stored.contains(name)
        ? Optional.of(name)
        : stored.stream().filter(each -> folded(each).equals(folded(name))).findFirst();
  }

  /** The stored name that a save would replace. It refuses one unless it may {@code replace} it. */
  static Optional<String> claim(
      Trash.Kind kind, String name, Collection<String> stored, boolean replace) {
    Optional<String> taken = find(name, stored);
    if (taken.isPresent() && !replace) {
      throw StoreException.taken(kind.word(), taken.get());
    }
    return taken;
  }

  /** The stored name that renaming would replace. A thing may change the case of its own name. */
  static Optional<String> claimFor(
      Trash.Kind kind, String old, String name, Collection<String> stored, boolean replace) {
    return old.equals(name)
        ? Optional.empty()
        : claim(kind, name, stored.stream().filter(each -> !each.equals(old)).toList(), replace);
  }

  private static String folded(String name) {
    return Normalizer.normalize(
        name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
  }

  /** A file's name that is told from others of the same stem by some text. */
  static String withChecksum(String stem, String text) {
    CRC32 checksum = new CRC32();
    checksum.update(text.getBytes(StandardCharsets.UTF_8));
    return String.format("%s-%08x", stem, checksum.getValue());
  }
}
