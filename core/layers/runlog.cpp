#include "core/layers/runlog.h"

#include <qgsprocessingfeedback.h>

namespace patternstats {

RunLog::RunLog(QgsProcessingFeedback *feedback) : mFeedback(feedback)
{
    mMonitor.onWarning = [this](const std::string &message) { warn(QString::fromStdString(message)); };
    if (feedback) {
        mMonitor.isCancelled = [feedback] { return feedback->isCanceled(); };
        mMonitor.onProgress = [this](double fraction) { progress(fraction); };
    }
}

RunLog::~RunLog()
{
    flush();
}

void RunLog::warn(const QString &message)
{
    keep(mWarnings, message);
}

void RunLog::note(const QString &message)
{
    keep(mNotes, message);
}

void RunLog::keep(QStringList &messages, const QString &message)
{
    {
        const std::lock_guard lock(mMutex);
        if (!messages.contains(message))
            messages.append(message);
    }
    flush();
}

void RunLog::flush()
{
    if (!mFeedback || std::this_thread::get_id() != mOwner)
        return;
    for (const QStringList all = notes(); mNotesSent < all.size(); ++mNotesSent)
        mFeedback->pushInfo(all[mNotesSent]);
    for (const QStringList all = warnings(); mWarningsSent < all.size(); ++mWarningsSent)
        mFeedback->pushWarning(all[mWarningsSent]);
}

void RunLog::progress(double fraction)
{
    constexpr double kSmallestStep = 0.002;
    if (std::this_thread::get_id() != mOwner || !(fraction >= mProgress + kSmallestStep))
        return;
    mProgress = fraction;
    mFeedback->setProgress(100 * fraction);
    flush();
}

QStringList RunLog::warnings() const
{
    const std::lock_guard lock(mMutex);
    return mWarnings;
}

QStringList RunLog::notes() const
{
    const std::lock_guard lock(mMutex);
    return mNotes;
}

} // namespace patternstats
