package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.disk.DurableFile;

/**
 * A ROS map's two files.
 *
 * @param onRenaming hears of a map that can be read, just before it gets another file's name
 */
record MapFiles(BiConsumer<Path, Path> onRenaming) implements Shelf.Format {
  @Override
  public List<Path> files(Path yaml) {
    return Stream.concat(Stream.of(yaml, RosMapWriter.imageOf(yaml)), imageBeside(yaml).stream())
        .distinct()
        .toList();
  }

  @Override
  public void copy(Path from, Path to) {
    Optional<Path> image = imageBeside(from);
    if (image.isPresent() && !nameOf(from).equals(nameOf(to))) {
      onRenaming.accept(from, to);
      Path renamed = renamed(image.get(), to);
      DurableFile.copy(image.get(), renamed);
      DurableFile.write(to, new RosMap(from).withImage(nameOf(renamed)));
      return;
    }
    for (Path file : files(from)) {
      Path target = to.resolveSibling(nameOf(file));
      // An image of another name was never overwritten, and may have been edited since.
      if (!file.equals(from)
          && Files.exists(file)
          && (target.equals(RosMapWriter.imageOf(to)) || !Files.exists(target))) {
        DurableFile.copy(file, target);
      }
    }
    if (Files.exists(from)) {
      DurableFile.copy(from, to);
    }
  }

  @Override
  public void move(Path from, Path to) {
    Path own = RosMapWriter.imageOf(from);
    if (isReadable(from)) {
      onRenaming.accept(from, to);
    }
    boolean ownsImage = imageBeside(from).equals(Optional.of(own));
    String text = ownsImage ? new RosMap(from).withImage(nameOf(renamed(own, to))) : "";
    DurableFile.move(from, to);
    if (ownsImage) {
      DurableFile.move(own, renamed(own, to));
      DurableFile.write(to, text);
    }
  }

  /** An image of another name stays, since other maps may share it. */
  @Override
  public void delete(Path yaml) {
    DurableFile.delete(yaml);
    DurableFile.delete(RosMapWriter.imageOf(yaml));
  }

  /** Empty if the map cannot be read, which is no reason to lose it, or has its image elsewhere. */
  private static Optional<Path> imageBeside(Path yaml) {
    return isReadable(yaml)
        ? Optional.of(new RosMap(yaml).image().normalize())
            .filter(image -> image.equals(yaml.resolveSibling(nameOf(image))))
        : Optional.empty();
  }

  static boolean isReadable(Path yaml) {
    try {
      return !new RosMap(yaml).extent().isEmpty();
    } catch (BadInput e) {
      return false;
    }
  }

  private static Path renamed(Path image, Path yaml) {
    String ending = nameOf(image).replaceFirst("^.*?(\\.\\w+)?$", "$1");
    return yaml.resolveSibling(nameOf(yaml).replaceFirst("\\.\\w+$", ending));
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}
