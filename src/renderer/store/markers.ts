// The named markers, which the project keeps in the order in which they were made.
import type { Marker } from '../../shared/project.ts';
import type { Time } from '../../shared/wave.ts';
import { editProject, useDocument } from './document.ts';
import { goToTime, useView } from './view.ts';

export function currentMarkers(): Marker[] {
  return useDocument.getState().document?.project.waves.markers ?? [];
}

function setMarkers(markers: Marker[]): void {
  editProject(({ waves }) => ({ waves: { ...waves, markers: markers.length > 0 ? markers : undefined } }));
}

/** A to Z, and then A2 to Z2 and so on. */
function freeName(): string {
  const taken = new Set(currentMarkers().map(({ name }) => name));
  for (let count = 0; ; count++) {
    const name = String.fromCharCode(65 + (count % 26)) + (count < 26 ? '' : Math.floor(count / 26) + 1);
    if (!taken.has(name)) return name;
  }
}

/** Adds one at the cursor, or takes away the one that is there. */
export function toggleMarker(): void {
  const time = `${useView.getState().cursor}`;
  const index = currentMarkers().findIndex((marker) => marker.time === time);
  if (index < 0) setMarkers([...currentMarkers(), { name: freeName(), time }]);
  else removeMarker(index);
}

export function removeMarker(index: number): void {
  setMarkers(currentMarkers().toSpliced(index, 1));
}

export function clearMarkers(): void {
  setMarkers([]);
}

export function changeMarker(index: number, change: Partial<Marker>): void {
  setMarkers(currentMarkers().map((marker, at) => (at === index ? { ...marker, ...change } : marker)));
}

export function nearestTime(times: Time[], direction: 'next' | 'previous'): Time | undefined {
  return times.toSorted((one, other) => Number(one - other)).at(direction === 'next' ? 0 : -1);
}

export function goToMarker(direction: 'next' | 'previous'): void {
  const { cursor } = useView.getState();
  const times = currentMarkers().map(({ time }) => BigInt(time));
  const beyond = times.filter((time) => (direction === 'next' ? time > cursor : time < cursor));
  const time = nearestTime(beyond, direction);
  if (time !== undefined) goToTime(time);
}
