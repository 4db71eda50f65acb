package sidestep.app.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.app.internal.store.disk.StoreException.Kind;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * The folder where a robot keeps its places, recorded paths and maps. It is not beside the
 * scenario's files, which the service cannot write and {@code deploy} replaces. Its methods may
 * wait for the disk, and those that write are for one thread at a time.
 */
public final class Store {
  private final Location location;
  private final Optional<Path> ownMap;
  private final Trash trash;
  private final Places usual;
  private final Optional<MapKeeper> keeper;
  private volatile Optional<String> trouble = Optional.empty();
  private final Shelf paths;
  private final Shelf maps;
  private final Recording recording;

  /** The title tells apart the places of robots that have no map. Nothing is written yet. */
  public Store(Scenario scenario, String title, boolean realRobot) {
    this(scenario, title, realRobot, Optional.empty());
  }

  /** Given what a lidar sees, it keeps what the robot learns by that. */
  public Store(Scenario scenario, String title, boolean realRobot, Optional<ScanResults> scans) {
    Table settings = scenario.settings();
    location = new Location(settings.table("serve"), realRobot);
    Path folder = location.folder();
    trash = new Trash(folder);
    Optional<Path> map = settings.table("map").find("file").map(Value::path);
    ownMap = map.filter(unused -> location.places().isEmpty());
    Path file =
        location
            .places()
            .or(() -> map.map(each -> placesOf(each, each)))
            .orElseGet(
                () ->
                    placesFile(
                        stem(title.replaceFirst(" \\+ .*", ""))
                            + (scenario.positioning() == Positioning.GNSS
                                ? "-outdoors"
                                : "-no-map")));
    Function<Path, Places> open = each -> new Places(each, scenario.terms(), trash);
    usual = open.apply(file);
    keeper = scans.map(each -> new MapKeeper(scenario, location, usual, open, each));
    List<Path> needed =
        Stream.concat(map.stream(), settings.table("path").find("file").map(Value::path).stream())
            .toList();
    Shelf.Format oneFile = new Shelf.Format() {};
    paths = new Shelf(Trash.Kind.PATH, folder.resolve("paths"), ".csv", oneFile, trash, needed);
    MapFiles twoFiles = new MapFiles(this::renamePlaces);
    maps = new Shelf(Trash.Kind.MAP, folder.resolve("maps"), ".yaml", twoFiles, trash, needed);
    recording = new Recording(paths, trash);
  }

  /** Makes the folder ready for a run, and gives the sentences that its user should read. */
  public List<String> open() {
    List<String> news = new ArrayList<>();
    Runnable recover =
        () ->
            recording
                .recover()
                .forEach(
                    file -> news.add("The drive that an earlier run was recording is " + file));
    Runnable inherit = () -> ownMap.ifPresent(this::inheritPlaces);
    Runnable resume = () -> keeper.ifPresent(each -> each.resume(news::add));
    for (Runnable step :
        List.<Runnable>of(location::prepare, inherit, recover, usual::all, resume)) {
      try {
        step.run();
      } catch (StoreException e) {
        news.add(e.getMessage() + ".");
      }
    }
    return news;
  }

  public Places places() {
    return keeper.map(MapKeeper::places).orElse(usual);
  }

  /** Whether the places are known before the robot has found itself. */
  public boolean knowsItsMap() {
    return keeper.map(MapKeeper::knowsItsMap).orElse(true);
  }

  /** Those of the map that the robot is on. */
  public SavedZones zones() {
    return places().zones();
  }

  /** Those of the map that the robot is on. */
  public Shelf rounds() {
    return places().annexes().shelf(Trash.Kind.ROUND);
  }

  /**
   * Call it after a zone or a round has been saved or {@code deleted}, for the maps that share it.
   */
  public void annexChanged(Trash.Kind kind, Optional<String> deleted) {
    places().mirrorAnnexes(kind, deleted);
    keepMap();
  }

  /** Whether zones have been drawn on a map that the robot has built and kept. */
  public static boolean hasZonesOnKeptMaps(Scenario scenario, boolean realRobot) {
    Path folder = new Location(scenario.settings().table("serve"), realRobot).folder();
    return new KeptMaps(folder.resolve("kept"), new Trash(folder)).haveZones();
  }

  /** The files of the map's zones, for a run that takes no orders. */
  public List<Path> zoneFiles() {
    location.prepare();
    return zones().names().stream().map(zones().shelf()::file).toList();
  }

  /** Saves what has changed by itself: a drive that is being recorded, and the robot's own map. */
  public void tend() {
    keep(false);
    if (recording.track().isPresent()) {
      recording.draft();
    }
  }

  /** Saves the robot's own map at once, so that no place outlasts the map that it is on. */
  public void keepMap() {
    keep(true);
  }

  private void keep(boolean now) {
    try {
      keeper.ifPresent(each -> each.tend(now));
      trouble = Optional.empty();
    } catch (StoreException e) {
      trouble = Optional.of("its map is not being kept, since " + e.getMessage());
    }
  }

  /** Why the robot's own map could not be saved, the last time that it was tried. Any thread. */
  public Optional<String> trouble() {
    return trouble;
  }

  /** How often the places have changed without being asked to. Any thread. */
  public int changes() {
    return keeper.map(MapKeeper::changes).orElse(0);
  }

  /** Saves what is still unsaved, and gives the file of any drive that was being recorded. */
  public Optional<Path> close() {
    keepMap();
    return recording.keep();
  }

  public Shelf paths() {
    return paths;
  }

  public Shelf maps() {
    return maps;
  }

  public Recording recording() {
    return recording;
  }

  /** From now on the places belong to this map too. */
  public Change saveMap(OccupancyMap map, String name, boolean replace) {
    places().all();
    Change change = maps.save(name, replace, file -> write(map, file));
    sharePlaces(change.file());
    return change;
  }

  /** Saves a map to a file anywhere. One that is there goes to the trash. */
  public Change saveMap(OccupancyMap map, Path yaml) {
    Path file = yaml.toAbsolutePath().normalize();
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
    return maps.change(name, file, () -> write(map, file));
  }

  /** Gives this run's places to a map that it has saved, and says how many there are. */
  public int sharePlaces(Path map) {
    places().mirrorIn(placesOf(map, map));
    return places().all().size();
  }

  /** What can be had back, newest first. The places of other maps would make no sense here. */
  public List<Trash.Entry> trash() {
    return trash.all().stream()
        .filter(each -> each.kind() != Trash.Kind.PLACE || each.home().equals(places().file()))
        .filter(
            each ->
                !Annexes.KINDS.contains(each.kind())
                    || each.home().startsWith(places().annexes().folder(each.kind())))
        .toList();
  }

  /** Takes something out of the trash, under its old name unless it is given another. */
  public Change restore(long id, Optional<Value> name, boolean replace) {
    Trash.Entry entry =
        trash().stream()
            .filter(each -> each.id() == id)
            .findFirst()
            .orElseThrow(
                () ->
                    new StoreException(
                        Kind.MISSING, "that is not in the trash; it may have been restored"));
    Change change =
        switch (entry.kind()) {
          case PLACE ->
              places()
                  .put(
                      name.map(Places::name).orElse(entry.name()),
                      places().local(entry.place()),
                      replace);
          case PATH -> paths.restore(entry, name.map(Shelf::name), replace);
          case MAP -> maps.restore(entry, name.map(Shelf::name), replace);
          case ZONE, ROUND ->
              places().annexes().shelf(entry.kind()).restore(entry, name.map(Shelf::name), replace);
        };
    places().mirrorAnnexes(entry.kind(), Optional.empty());
    trash.remove(entry);
    return change;
  }

  private void write(OccupancyMap map, Path file) {
    inheritPlaces(file);
    try {
      DurableFile.createFolder(DurableFile.folderOf(file));
      RosMapWriter.write(map, file);
      DurableFile.sync(DurableFile.folderOf(file));
    } catch (IOException e) {
      throw DurableFile.unwritable(file, e);
    } catch (BadInput e) {
      throw new StoreException(Kind.UNWRITABLE, String.valueOf(e.getMessage()));
    }
  }

  private void renamePlaces(Path map, Path renamed) {
    inheritPlaces(map);
    places().carry(placesOf(map, map), placesOf(map, renamed));
  }

  /** A map with no file of places starts from a copy of the one that release 0.1.0 gave it. */
  private void inheritPlaces(Path map) {
    if (RosMap.isOne(map) && MapFiles.isReadable(map)) {
      String stem = stem(String.valueOf(map.getFileName()));
      Path released = placesFile(Names.withChecksum(stem, new RosMap(map).sizelessExtent()));
      Path own = placesOf(map, map);
      if (Files.exists(released) && Files.notExists(own, LinkOption.NOFOLLOW_LINKS)) {
        DurableFile.copy(released, own);
      }
    }
  }

  /**
   * The places that a map would have under a file's name. A map is known by its name and the extent
   * of its grid. So it keeps its places when it is copied or retouched, and another that is also
   * called map.yaml has its own.
   */
  private Path placesOf(Path map, Path named) {
    String stem = stem(String.valueOf(named.getFileName()));
    return placesFile(
        RosMap.isOne(map) ? Names.withChecksum(stem, new RosMap(map).extent()) : stem);
  }

  private Path placesFile(String name) {
    return location.folder().resolve("places").resolve(name + ".toml");
  }

  private static String stem(String name) {
    String plain = name.replaceAll("\\.\\w+\\b", "").replaceAll("[^\\w-]+", "-");
    return plain.substring(0, Math.min(plain.length(), 80));
  }
}
