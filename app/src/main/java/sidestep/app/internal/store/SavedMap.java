package sidestep.app.internal.store;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Carries out {@code --save-map}, and adds what became of the map to the command's output. */
public record SavedMap(
    Store store, JsonObject json, List<String> words, Consumer<String> warnings) {
  public void write(OccupancyMap map, Path wanted) {
    Path file = wanted;
    try {
      store.saveMap(map, file).trashed().ifPresent(old -> tellReplaced(wanted, old, map));
    } catch (StoreException e) {
      // Neither the old map nor the new one may be lost for want of a trash.
      for (int count = 2; Files.exists(file) || Files.exists(RosMapWriter.imageOf(file)); count++) {
        String name = String.valueOf(wanted.getFileName());
        file = wanted.resolveSibling(name.replaceFirst("\\.\\w+$", "-" + count + "$0"));
      }
      RosMapWriter.write(map, file);
      warnings.accept(wanted + " was not replaced, since " + e.getMessage() + ".");
    }
    json.addProperty("map", file.toString());
    words.add("The map is " + file);
    try {
      int places = store.sharePlaces(file);
      if (places > 0) {
        words.add("It has this run's " + (places == 1 ? "place." : places + " places."));
      }
    } catch (StoreException e) {
      warnings.accept("The map has no places: " + e.getMessage() + ".");
    }
  }

  /** It is a warning, so that it is seen beside {@code --json} too. */
  private void tellReplaced(Path file, Trash.Entry old, OccupancyMap map) {
    json.addProperty("replaced_map", old.copy().toString());
    warnings.accept(
        String.format(
            "Replaced %s%s. To have the old map back, restore it from the trash on the page, or"
                + " copy the files of %s",
            file, compared(old.copy(), map), old.copy()));
  }

  private static String compared(Path old, OccupancyMap map) {
    try {
      return ", which had %d square metres of floor, by a map with %d"
          .formatted(floor(new RosMap(old).cells(1)), floor(map));
    } catch (BadInput unreadable) {
      return "";
    }
  }

  private static long floor(OccupancyMap map) {
    return Math.round(map.floorArea());
  }
}
