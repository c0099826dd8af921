#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace patternstats {

/// Input that cannot be analysed. The message is for the user: whole sentences that give the cause and the remedy.
class InputError : public std::runtime_error
{
public:
    /// `parameter` is the Processing key at fault, such as "R_MAX"; the boundary puts its label before the message.
    InputError(std::string parameter, const std::string &message)
        : std::runtime_error(message), mParameter(std::move(parameter))
    {
    }

    const std::string &parameter() const { return mParameter; }

private:
    std::string mParameter;
};

/// Thrown from inside any long computation once the user has cancelled.
class Cancelled : public std::runtime_error
{
public:
    Cancelled() : std::runtime_error("The run was cancelled.") {}
};

} // namespace patternstats
