/* The entry point: zernex_internal.zernex_mex(COMMAND, ARGUMENTS...). */
#include "gateway.h"

#include <string.h>

static mxArray *version_command(void) {
    return mxCreateString(zernex_version());
}

static mxArray *release_command(void) {
    free_plans();
    return new_array(0, 0, 1, mxDOUBLE_CLASS);
}

static const struct {
    const char *name;
    mxArray *(*run)(void);
} commands[] = {
    {"add", add_command},
    {"align", align_command},
    {"basis", basis_command},
    {"cellprofiler", cellprofiler_command},
    {"coefficient", coefficient_command},
    {"combine", combine_command},
    {"distance", distance_command},
    {"distanceMatrix", distance_matrix_command},
    {"features", features_command},
    {"fromQuaternions", from_quaternions_command},
    {"fromValues", from_values_command},
    {"index", index_command},
    {"indices", indices_command},
    {"labelMoments", label_moments_command},
    {"mahotas", mahotas_command},
    {"mesh", mesh_command},
    {"moments", moments_command},
    {"outline", outline_command},
    {"polygon", polygon_command},
    {"quaternion", quaternion_command},
    {"quaternionIndices", quaternion_indices_command},
    {"quaternions", quaternions_command},
    {"radial", radial_command},
    {"reconstruct", reconstruct_command},
    {"reconstructPoints", reconstruct_points_command},
    {"reconstructionError", reconstruction_error_command},
    {"release", release_command},
    {"rotate", rotate_command},
    {"shapeMoments", shape_moments_command},
    {"tileMoments", tile_moments_command},
    {"version", version_command},
};

static void shut_down(void) {
    end_call();
    free_plans();
}

void mexFunction(int output_count, mxArray *outputs[], int count, const mxArray *arguments[]) {
    char name[32] = "";
    (void)output_count;

    /* The library's threads run code in this file, so `clear` must not unload it. */
    if (!mexIsLocked()) {
        mexLock();
        mexAtExit(shut_down);
    }
    /* The outer call is still using its plan and its handles. */
    if (progress_is_running()) {
        mexErrMsgIdAndTxt("zernex:busy", "zernex cannot be called from a Progress function");
    }

    begin_call(count, arguments);
    const mxArray *command = next_argument();
    if (mxIsChar(command)) {
        mxGetString(command, name, sizeof name);
    }
    for (size_t i = 0; i < LENGTH(commands); i++) {
        if (strcmp(name, commands[i].name) == 0) {
            outputs[0] = commands[i].run();
            end_call();
            return;
        }
    }
    refuse("the gateway has no command '%s': build it again", name);
}
