#include "core/layers/staging.h"

#include "core/layers/messages.h"

#include <QDir>
#include <QFileInfo>

namespace patternstats {

namespace {

/// Files that describe the old contents of `file`, and would be taken to describe the new.
QStringList sidecarsOf(const QFileInfo &file)
{
    QStringList names;
    for (const char *ending : {".aux.xml", ".ovr", "-wal", "-shm", "-journal"})
        names << file.fileName() + ending;
    const QString suffix = file.suffix().toLower();
    if (suffix == "shp")
        for (const char *ending : {".prj", ".qpj", ".qix", ".sbn", ".sbx", ".cpg"})
            names << file.completeBaseName() + ending;
    if (suffix == "csv")
        names << file.completeBaseName() + ".csvt";
    return names;
}

} // namespace

QString resolvedPath(const QString &path)
{
    const QFileInfo file(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    if (file.exists())
        return file.canonicalFilePath();
    return file.isRoot() ? file.filePath() : QDir(resolvedPath(file.path())).filePath(file.fileName());
}

void checkWritable(const QString &key, const QString &path)
{
    if (path.startsWith("/vsi"))
        refuse(key,
               tr("“%1” is one of GDAL's virtual files, and cannot be written. Give the path of a file.").arg(path));
    const QFileInfo file(resolvedPath(path));
    if (file.exists() && !file.isFile())
        refuse(key, tr("“%1” is a folder or a device, and cannot be written. Give the path of a file.").arg(path));
    if (file.exists() && !file.isWritable())
        refuse(key, tr("“%1” is read-only, and cannot be written. Choose another file.").arg(path));
    QFileInfo folder(file.path());
    while (!folder.exists() && !folder.isRoot())
        folder = QFileInfo(folder.path());
    if (const QTemporaryDir trial(QDir(folder.filePath()).filePath(".patternstats-XXXXXX")); !trial.isValid())
        refuse(key, tr("“%1” cannot be written: %2. Choose a folder in which you can make files.")
                        .arg(path, trial.errorString()));
}

void refuseWrite(const QString &key, const QString &detail)
{
    refuse(key, tr("The output could not be written (%1). Check that the disk has room, and that no other program has "
                   "the file open.")
                    .arg(detail.simplified()));
}

void writeBytes(const QString &key, const QString &path, const QByteArray &bytes)
{
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush())
        refuseWrite(key, file.errorString());
}

QString Staging::stage(const QString &key, const QString &path)
{
    checkWritable(key, path);
    const QFileInfo file(resolvedPath(path));
    for (const Entry &entry : mEntries)
        if (entry.path == file.filePath())
            refuse(key, tr("“%1” is also the file of %2. Give each output its own file.").arg(path, entry.key));
    QDir().mkpath(file.path());
    auto folder = std::make_unique<QTemporaryDir>(file.dir().filePath(".patternstats-XXXXXX"));
    if (!folder->isValid())
        refuseWrite(key, folder->errorString());
    mEntries.push_back({key, file.filePath(), std::move(folder)});
    return mEntries.back().folder->filePath(file.fileName());
}

void Staging::commit()
{
    std::vector<std::pair<QString, QString>> done;
    for (const Entry &entry : mEntries) {
        const auto move = [&](const QString &from, const QString &to) {
            if (QDir().rename(from, to)) {
                done.emplace_back(from, to);
                return;
            }
            for (; !done.empty(); done.pop_back())
                QDir().rename(done.back().second, done.back().first);
            refuseWrite(entry.key, tr("“%1” cannot be replaced").arg(entry.path));
        };
        const QFileInfo file(entry.path);
        const QDir staged(entry.folder->path());
        const QStringList written = staged.entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
        if (written.isEmpty())
            continue;
        for (const QString &name : written + sidecarsOf(file))
            if (QFileInfo(file.dir().filePath(name)).isFile())
                move(file.dir().filePath(name), staged.filePath(name + ".replaced"));
        for (const QString &name : written)
            move(staged.filePath(name), file.dir().filePath(name));
    }
    mEntries.clear();
}

} // namespace patternstats
