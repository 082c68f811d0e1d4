#!/bin/sh
target=/srv/backup/$(date +%F)
mkdir -p "$target" || exit 1
for folder in letters photos accounts; do
  if [ -d "$HOME/$folder" ]; then
    tar -czf "$target/$folder.tgz" -C "$HOME" "$folder"
    count=$((count + 1))
  fi
done
find /srv/backup -mtime +30 -name '*.tgz' -delete
echo Don\'t unplug the disk yet
sync && umount /srv/backup
echo "$count folders" | mail -s 'backup done' root
du -sh "$target" | cut -f 1
